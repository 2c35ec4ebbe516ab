import fc from "fast-check";
import { expect, test } from "vitest";
import { drawn, tableFor } from "./interpreter/version-2/arbitraries.js";
import { interpretVersion2, spellMapping } from "./interpreter/version-2/index.js";
import { compileInMemory, mapTable } from "./support/in-memory.js";
import { strictErrors } from "./support/typescript.js";

const SEED = Number(process.env.SEED ?? 1);
const RUNS = Number(process.env.RUNS ?? 60);
const mappings = fc.sample(
  drawn((drawing) => drawing.mapping()),
  { seed: SEED, numRuns: RUNS, unbiased: true },
);
let written = 0;

test.for(mappings.map((one, number) => [number, one]))("mapping %d does what the interpreter does", async ([number, one]) => {
  const spelled = spellMapping(one);
  const label = JSON.stringify({ ...spelled, tables: undefined, params: undefined }, null, 1);
  const mapStream = await compileInMemory(spelled);
  expect(mapStream, label).toBeDefined();
  const [table] = fc.sample(tableFor(one, 500), { seed: SEED + number, numRuns: 1, unbiased: true });
  const expected = interpretVersion2(one, table);
  // Chunks of a few rows never make a batch.
  const [byRows, inBatches] = await Promise.all(
    [200, 9000].map((chunkSize) => mapTable(mapStream, table, { collectsRejects: true, chunkSize })),
  );
  expect({ columns: byRows.columns, written: byRows.written, rejected: byRows.rejected.map(({ line }) => line) }, label).toEqual(
    expected,
  );
  expect(inBatches, label).toEqual(byRows);
  written += expected.written.length;
});

test("a good share of those rows were written", () => expect(written).toBeGreaterThan(RUNS * 150));

test("the code of random formulas passes the strictest compiler flags", async () => {
  const [one] = fc.sample(
    drawn((drawing) => drawing.mapping(40)),
    { seed: SEED, numRuns: 1, unbiased: true },
  );
  expect(await strictErrors(JSON.stringify(spellMapping(one)))).toEqual([]);
});
