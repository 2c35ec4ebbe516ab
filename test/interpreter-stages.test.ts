import { parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import { expect, test } from "vitest";
import { checkMapping } from "../compiler/front-end.js";
import { spellMapping } from "./interpreter/version-2/index.js";
import { divided, seeded, stagedMapping, stagedTable } from "./interpreter/version-2/stage-arbitraries.js";
import { interpretStages } from "./interpreter/version-2/stages.js";
import { compileInMemory, mapToText } from "./support/in-memory.js";
import { csvmapIn } from "./support/in-process.js";
import { folderWith } from "./support/project.js";
import { strictErrors } from "./support/typescript.js";

// A mapping's number is its seed, so SEED=1234 RUNS=1 repeats mapping 1234.
const SEED = Number(process.env.SEED ?? 1);
const RUNS = Number(process.env.RUNS ?? 15);
const ROWS = Number(process.env.ROWS ?? 600);
const seeds = Array.from({ length: RUNS }, (_, at) => SEED + at);
let written = 0;

function drawn(seed) {
  const pick = seeded(seed);
  const mapping = stagedMapping(pick);
  const formulas = JSON.stringify(spellMapping(mapping));
  // A name may stand bare, or as a formula.
  const spelled = seed % 2 === 0 ? formulas : formulas.replace(/"= ([a-z]\w*)"/g, '"$1"');
  return { pick, mapping, spelled, outputs: Object.keys(mapping.outputs ?? {}) };
}

const linesOf = (origins) => origins.map(({ line }) => line);

function expectAlike(got, expected, label) {
  expect(got.error?.message, label).toBeUndefined();
  expect(got.rejected, label).toEqual(expected.rejected);
  // A few lines from the first difference say more than the whole text.
  const [lines, wanted] = [got.text.split("\n"), expected.text.split("\n")];
  const differing = wanted.findIndex((line, at) => line !== lines[at]);
  const from = differing < 0 ? wanted.length : differing;
  const excerpt = (all) => all.slice(Math.max(from - 1, 0), from + 3);
  expect(excerpt(lines), `line ${from + 1}, ${label}`).toEqual(excerpt(wanted));
  expect(got.counts, label).toEqual(expected.counts);
}

test.for(seeds)("mapping %d does what the interpreter does", async (seed) => {
  const { pick, mapping, spelled, outputs } = drawn(seed);
  const mapStream = await compileInMemory(JSON.parse(spelled));
  if (!mapStream) {
    const { diagnostics } = (await checkMapping("m.yaml", { text: spelled })).reporter;
    expect.fail(`${diagnostics.filter(({ severity }) => severity === "error").map(({ message }) => message)} ${spelled}`);
  }
  for (const [length, badCount] of [
    [ROWS, 0],
    [ROWS, 3 + pick(20)],
    [pick(3), 0],
  ]) {
    const table = stagedTable(pick, length, badCount);
    for (const group of [undefined, ...outputs]) {
      const expected = interpretStages(mapping, [table], group);
      written += expected.counts.written;
      // Chunks of a few rows never make a batch.
      for (const options of [300, 1 << 20].flatMap((chunkSize) =>
        [true, false].map((collectsRejects) => ({ chunkSize, collectsRejects, group })),
      )) {
        const label = `${JSON.stringify({ ...options, length, badCount })} ${spelled}`;
        const got = await mapToText(mapStream, table, options);
        const stops = [...expected.fatal, ...(options.collectsRejects ? [] : expected.rejected)];
        if (stops.length > 0) expect(linesOf(stops), `${got.error?.message} ${label}`).toContain(got.error?.line);
        else expectAlike(got, { ...expected, rejected: linesOf(expected.rejected) }, label);
      }
    }
  }
});

test("a good share of those rows were written", () => expect(written).toBeGreaterThan(RUNS * ROWS * 0.2));

test.for(seeds.filter((seed) => seed % 3 === 0))("mapping %d does so for several inputs, and all outputs at once", async (seed) => {
  const { pick, mapping, spelled, outputs } = drawn(seed);
  const tables = divided(pick, stagedTable(pick, ROWS, pick(12)));
  const inputs = Object.fromEntries(tables.map((table, at) => [`in${at}.csv`, stringify(table)]));
  const folder = folderWith({ "m.yaml": spelled, ...inputs });
  const targets = ["main.txt", ...outputs.map((name) => `${name}=${name}.txt`)].flatMap((target) => ["-o", target]);
  const reports = ["--rejects", "rejects.csv", "--summary", "summary.json"];
  const { status, err } = await csvmapIn(folder, "run", "m.yaml", ...Object.keys(inputs), ...targets, ...reports);
  const all = [undefined, ...outputs].map((name) => ({ name, ...interpretStages(mapping, tables, name) }));
  const label = `${err} ${spelled}`;
  if (all.some(({ fatal }) => fatal.length > 0)) return expect(status, label).toBe(1);
  expect(status, label).toBe(0);
  const { read, written, rejected, filtered, skipped, expanded = 0 } = JSON.parse(folder.read("summary.json"));
  const rejects = rejected > 0 ? parse(folder.read("rejects.csv"), { columns: true, bom: true }) : [];
  for (const { name = "main", text, rejected: origins } of all) {
    const counts = { read, written, rejected, filtered, skipped, expanded };
    expectAlike(
      { text: folder.read(`${name}.txt`), rejected: rejects.map(({ row }) => row).sort(), counts },
      { text, rejected: origins.map(({ cells }) => cells.row).sort(), counts: all[0].counts },
      `${name} ${label}`,
    );
  }
});

test.for(seeds.filter((seed) => seed % 6 === 0))("the code of mapping %d passes the strictest compiler flags", async (seed) => {
  const { spelled } = drawn(seed);
  expect(await strictErrors(spelled), spelled).toEqual([]);
});
