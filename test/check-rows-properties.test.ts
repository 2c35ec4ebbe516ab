import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import { expect, test } from "vitest";
import { longTable, mapping, shortTable } from "./interpreter/arbitraries.js";
import { drawn, tableFor } from "./interpreter/version-2/arbitraries.js";
import { spellMapping } from "./interpreter/version-2/index.js";
import { seeded, stagedMapping, stagedTable } from "./interpreter/version-2/stage-arbitraries.js";
import { compileInMemory } from "./support/in-memory.js";
import { inChunks } from "./support/project.js";

const SEED = Number(process.env.SEED ?? 1);
const RUNS = Number(process.env.RUNS ?? 12);
const seeds = Array.from({ length: RUNS }, (_, at) => SEED + at);
const sample = (arbitrary, seed, numRuns = 1) => fc.sample(arbitrary, { seed, numRuns, unbiased: true });
const unpadded = (cells) => String(cells).replace(/,+$/, "");
const seen = { good: 0, bad: 0, several: 0 };

async function outcomeOf(items) {
  const all = [];
  try {
    for await (const item of items) all.push(item);
    return { all };
  } catch (error) {
    if (error.line === undefined) throw error;
    return { all, error };
  }
}

async function expectLikeMapRows(spelled, tables) {
  const mapper = await compileInMemory(spelled);
  const label = JSON.stringify({ ...spelled, tables: undefined });
  for (const [table, chunkSize] of mapper
    ? tables.flatMap((some) => [
        [some, 200],
        [some, 1 << 20],
      ])
    : []) {
    const source = () => inChunks(Buffer.from(stringify(table)), chunkSize);
    const rejections = [];
    const mapped = await outcomeOf(mapper.mapRows(source(), { seed: 1, onReject: (one) => rejections.push(one) }));
    const checked = await outcomeOf(mapper.checkRows(source(), { seed: 1 }));
    const [good, bad] = [true, false].map((isOk) => checked.all.filter(({ ok }) => ok === isOk));
    if (mapped.error) {
      // What ends a run in a later stage is an issue here.
      expect(checked.error !== undefined || bad.some(({ line }) => line === mapped.error.line), label).toBe(true);
      continue;
    }
    expect(checked.error, label).toBeUndefined();
    const lines = checked.all.map(({ line }) => line);
    expect(lines, label).toEqual(lines.toSorted((a, b) => a - b));
    const inOrder = (rows) => (/"sort"|"groupBy"|"distinct"/.test(label) ? rows.toSorted() : rows);
    expect(inOrder(good.map(({ row }) => JSON.stringify(row))), label).toEqual(
      inOrder(mapped.all.map((row) => JSON.stringify(row))),
    );
    if (!table.flat().some((cell) => /[\r\n]/.test(cell)))
      for (const { line, cells } of good) expect(unpadded(cells), label).toBe(unpadded(table[line - 1]));

    rejections.sort((a, b) => a.line - b.line);
    expect(
      bad.map(({ line, cells }) => [line, cells]),
      label,
    ).toEqual(rejections.map(({ line, cells }) => [line, cells]));
    const causes = new Set(bad.filter(({ issues }) => issues[0].code !== "group-rejected").map(({ line }) => line));
    for (const [index, { code, value, line }] of rejections.entries()) {
      const { issues } = bad[index];
      const place = `line ${line}: ${code} ${JSON.stringify(issues)} ${label}`;
      if (issues[0].code === "group-rejected") expect(causes.has(issues[0].earlierLine), place).toBe(true);
      // Beside its own problems a row is not told of its group's, nor of one that follows from a short total or a blank.
      const follows = issues[0].code === "group-rejected" || code === "group-rejected" || code === "blank-operand";
      if (!follows) expect(issues, place).toContainEqual(expect.objectContaining({ code, value }));
      seen.several += Number(issues.length > 1);
    }
    seen.good += good.length;
    seen.bad += bad.length;
  }
}

test.for(seeds)("version 1, mapping %d: checkRows agrees with mapRows", (seed) =>
  expectLikeMapRows(sample(mapping, seed)[0], [...sample(shortTable, seed, 10), ...sample(longTable, seed)]),
);

test.for(seeds)("version 2, mapping %d: checkRows agrees with mapRows", (seed) => {
  const [one] = sample(
    drawn((drawing) => drawing.mapping()),
    seed,
  );
  return expectLikeMapRows(spellMapping(one), sample(tableFor(one, 200), seed));
});

test.for(seeds)("stages, mapping %d: checkRows agrees with mapRows", (seed) => {
  const pick = seeded(seed);
  const one = stagedMapping(pick);
  return expectLikeMapRows(JSON.parse(JSON.stringify(spellMapping(one))), [stagedTable(pick, 300, 0), stagedTable(pick, 300, 20)]);
});

test("those rows were of all kinds", () => expect(Math.min(...Object.values(seen))).toBeGreaterThan(RUNS));
