import fc from "fast-check";
import { expect, test } from "vitest";
import { longTable, mapping, runOptions, shortTable } from "./interpreter/arbitraries.js";
import { interpret } from "./interpreter/index.js";
import { compileInMemory, mapTable } from "./support/in-memory.js";

const SEED = Number(process.env.SEED ?? 1);
const RUNS = Number(process.env.RUNS ?? 50);
// Rows that are held, repeat a key and are rejected take the longest way, so such mappings are drawn more often.
const heldAndDistinct = mapping.filter((one) => one.distinct && /aggregate|groupRows|"first"/.test(JSON.stringify(one)));
const mappings = fc.sample(fc.oneof({ arbitrary: mapping, weight: 4 }, { arbitrary: heldAndDistinct, weight: 1 }), {
  seed: SEED,
  numRuns: RUNS,
  unbiased: true,
});

const compiled = new Map();
function mapperOf(one) {
  if (!compiled.has(one)) compiled.set(one, compileInMemory(one));
  return compiled.get(one);
}

test("most random mappings compile", async () => {
  const mappers = await Promise.all(mappings.map(mapperOf));
  expect(mappers.filter(Boolean).length).toBeGreaterThan(0.8 * RUNS);
});

test.for(mappings.map((one, number) => [number, one]))(
  "mapping %d does what the interpreter does",
  async ([number, one], { skip }) => {
    const mapStream = await mapperOf(one);
    if (!mapStream) skip();
    async function agree(table, options) {
      const expected = interpret(one, table, options);
      expect(await mapTable(mapStream, table, options), JSON.stringify(one)).toEqual(expected);
    }
    const settings = { seed: SEED + number, unbiased: true, includeErrorInReport: true };
    await fc.assert(fc.asyncProperty(shortTable, runOptions, agree), { ...settings, numRuns: 15 });
    const inLargeChunks = runOptions.filter(({ chunkSize }) => chunkSize >= 1000);
    await fc.assert(fc.asyncProperty(longTable, inLargeChunks, agree), { ...settings, numRuns: 1, endOnFailure: true });
  },
);
