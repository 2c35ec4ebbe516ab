import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parse, stringify } from "yaml";
import { bundlePaths } from "../compiler/bundle/esbuild.js";
import { emitDeclarations, emitModule, emitModuleToBundle } from "../compiler/emit/module.js";
import { checkMapping } from "../compiler/front-end.js";
import { mapping as firstVersion } from "./interpreter/arbitraries.js";
import { drawn } from "./interpreter/version-2/arbitraries.js";
import { spellMapping } from "./interpreter/version-2/index.js";
import { seeded, stagedMapping } from "./interpreter/version-2/stage-arbitraries.js";
import { folderWith, ROOT } from "./support/project.js";

const SEED = Number(process.env.SEED ?? 1);
const RUNS = Number(process.env.RUNS ?? 5);
const sample = (arbitrary) => fc.sample(arbitrary, { seed: SEED, numRuns: RUNS, unbiased: true });

async function codeOf(path, text, emit = emitModuleToBundle) {
  const { plan, files } = await checkMapping(path, { text });
  return plan && emit(plan, { target: "node", paths: bundlePaths(files) });
}

/** The old lines that a shortest diff takes out. */
function changedLines(before, after) {
  const [old, now] = [before, after].map((code) => code.split("\n").map((line) => line.trim()));
  const common = Array.from({ length: old.length + 1 }, () => new Uint16Array(now.length + 1));
  for (let left = old.length - 1; left >= 0; left--)
    for (let right = now.length - 1; right >= 0; right--)
      common[left][right] =
        old[left] === now[right] ? common[left + 1][right + 1] + 1 : Math.max(common[left + 1][right], common[left][right + 1]);
  const changed = [];
  for (let left = 0, right = 0; left < old.length; ) {
    if (old[left] === now[right]) [left, right] = [left + 1, right + 1];
    else if (right < now.length && common[left][right + 1] >= common[left + 1][right]) right++;
    else changed.push(old[left++]);
  }
  return changed;
}

const POSITIONS = /^const \w+_AT\d* = "/;
const LISTS = [
  POSITIONS,
  /^const \w+ = \d+, /,
  /^import /,
  /^export type InputName/,
  /^\w+: \[/,
  /^\{ name: "[^"]+", required: /,
  /^\{ kind: "copy", types: /,
  /^const \{ heap/,
];
const beyondLists = (lines) => lines.filter((line) => !LISTS.some((list) => list.test(line)));

/** Each reads an input column that no other does. */
const NEW_COLUMNS = [
  "fresh",
  ["fresh", "required", "upper", { default: "none" }],
  ["fresh", { number: { scale: 2 } }],
  ["fresh", { date: "d.M.yyyy" }],
  ["fresh", { regexp: { find: "^(\\d+)-p$", replace: "$1" } }],
  ["fresh", { lookup: { values: { a: "b" } } }],
];

function withColumn(mapping, column, position) {
  const entries = Object.entries(mapping.columns).toSpliced(position, 0, ["added", column]);
  return { ...mapping, columns: Object.fromEntries(entries) };
}

/** A mapping that declares its input must name the new column's too. */
function declaringFresh(mapping) {
  const { input } = mapping;
  return input?.columns ? { ...mapping, input: { ...input, columns: [...input.columns, "fresh"] } } : mapping;
}

const inFolder = (folder) =>
  readdirSync(join(ROOT, folder)).flatMap((name) => (/\.yaml$/.test(name) ? join(ROOT, folder, name) : []));
const stored = ["examples/shop", "examples/bank"].flatMap(inFolder).map((path) => [path, parse(readFileSync(path, "utf8"))]);
const random = [
  ...sample(firstVersion),
  ...sample(drawn((drawing) => drawing.mapping(5))).map(spellMapping),
  ...Array.from({ length: RUNS }, (_, at) => spellMapping(stagedMapping(seeded(SEED + at)))),
].map((mapping) => ["m.yaml", JSON.parse(JSON.stringify(mapping))]);
const wideColumns = Array.from({ length: 80 }, (_, at) => [`out${at}`, `= round(in${at} * 2, 1) & "-" & upper(label${at})`]);
const wide = ["m.yaml", { version: 2, columns: Object.fromEntries(wideColumns) }];

describe.for([...stored, wide, ...random].map((one, number) => [number, ...one]))("mapping %d", ([number, path, given]) => {
  const mapping = declaringFresh(given);
  const text = stringify(mapping, { aliasDuplicateObjects: false });

  test("comments, and the indentation of JSON, change only the line of positions", async ({ skip }) => {
    const before = await codeOf(path, text);
    if (!before) skip();
    const commented = await codeOf(path, `# A note.\n${text.replace(/^(?= {0,2}\w+:)/gm, "# Another.\n")}`);
    expect(changedLines(before, commented)).toEqual([expect.stringMatching(POSITIONS)]);
    const inJson = await Promise.all([0, 2].map((indent) => codeOf(path, JSON.stringify(mapping, null, indent))));
    expect(changedLines(...inJson)).toEqual([expect.stringMatching(POSITIONS)]);
  });

  test("a new column changes only lists", async ({ skip }) => {
    const before = mapping.columns && (await codeOf(path, text));
    if (!before) skip();
    const count = Object.keys(mapping.columns).length;
    for (const [turn, position] of [0, count >> 1, count].entries()) {
      const edited = withColumn(mapping, NEW_COLUMNS[(number + 2 * turn) % NEW_COLUMNS.length], position);
      const after = await codeOf(path, stringify(edited, { aliasDuplicateObjects: false }));
      expect(beyondLists(changedLines(before, after)), `${position} ${JSON.stringify(edited.columns.added)}`).toEqual([]);
    }
  });
});

test("a new column renames nothing of those that do the same kind of work", async () => {
  const top = `version: 2
groupBy: { cols: [k], write: all }
tables: { lands: { key: code, values: [[code, name, vat], [DE, Germany, 19]] } }
columns:
`;
  const work = (name, input, first, second) => `  ${name} land: = lands[${input}].${first} & lands[${input}].${second}
  ${name} sum: = sum(${input}) + max(${input} * 2)
  ${name} running: = runningSum(${input}) & previous(${input}) & idOf(${input})
  ${name} filled: [${input}, fillDown, unique, boolean: { true: [${input}], false: [No] }]
  ${name} token: [random: { size: 4, chars: ab }]
  ${name} day: [${input}, date: { from: d MMMM yyyy, locale: ${input === "a" ? "de" : "fr"} }]
`;
  const old = work("Цена", "a", "name", "vat");
  const [before, after] = await Promise.all(
    [old, work("Вес", "b", "vat", "name") + old].map((some) => codeOf("m.yaml", top + some)),
  );
  expect(beyondLists(changedLines(before, after))).toEqual([]);
});

test("a comment in a mapping that is extended changes one line of the module, and none of its declarations", async () => {
  const base = "version: 2\ncolumns:\n  sku: [a, required]\n";
  const folder = folderWith({ "m.yaml": "version: 2\nextends: base.yaml\ncolumns:\n  day: [b, date: d.M.yyyy]\n" });
  const emitted = [];
  for (const text of [base, `# A note.\n${base}`]) {
    folder.write("base.yaml", text);
    emitted.push(
      await codeOf(folder.at("m.yaml"), undefined, (plan, how) => emitModule(plan, how).text + emitDeclarations(plan, "node")),
    );
  }
  expect(changedLines(...emitted)).toEqual([expect.stringContaining('"base.yaml:3:')]);
});

test("slots and characters have names", async () => {
  const numbered =
    /record \+ \d|\] ===? (?!1\b)\d|bytes\[[^\]]*\] = \d|(enters|runs|copied|stored?|byte|Byte)\(\d|(source|step|recordSize): \d/;
  for (const [path, mapping] of [...stored, ...random])
    expect(((await codeOf(path, JSON.stringify(mapping))) ?? "").split("\n").filter((line) => numbered.test(line))).toEqual([]);
});
