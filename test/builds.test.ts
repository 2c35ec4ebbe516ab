import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";

import { cell, textOf } from "./support/arbitraries.js";
import { add, build, collect, copy, from, use, withoutSimd } from "./support/project.js";

const TABLE = [
  ["a", "1,5"],
  ["é", null],
  ['\\,"\t\n', "\\,"],
  ["__proto__", "own"],
  ["A", ""],
  ["1", "\\n"],
];
const lookup = (more) => use("lookup", { header: false, keyCol: 0, valueCol: 1, values: TABLE, missingValue: "?", ...more });
const MAPPING = [
  add("n", use("counter", { startAt: -1 })),
  from("a", "upper", use("upper")),
  from("a", "lower", use("lower")),
  from("b", "slug", use("slugify")),
  add("found", use("fallback", { valueTransformers: [use("column", { col: "key" }), use("constant", { value: "a" })] }), lookup()),
  from("key", "loose", lookup({ ignoreCase: true })),
  from("key", "swappable", lookup({ name: "table" })),
  copy({ includeCols: ["a", "b"] }),
];

let builds;
beforeAll(async () => {
  const web = await build(MAPPING, {}, { target: "web" });
  builds = [withoutSimd(web), web, await build(MAPPING)];
});

test("there is one build, which `fast` does not change", async () => {
  const fast = await build(MAPPING, {}, { target: "web", fast: true });
  expect(fast.read("mapper.cjs") === builds[1].read("mapper.cjs")).toBe(true);
  expect(fast.read("mapper.cjs")).toContain("WebAssembly");
});

test("a web mapper gives what a Node mapper does, also where WebAssembly is forbidden", async () => {
  const key = fc.oneof(fc.constantFrom(...TABLE.map(([name]) => name)), cell);
  const rows = fc.array(fc.tuple(cell, fc.oneof(cell, textOf([..."Ab -_äŁ"])), key), { maxLength: 8 });
  const output = fc.record(
    {
      format: fc.constantFrom("csv", "json"),
      delimiter: fc.constantFrom(";", "+-", "§"),
      quote: fc.constantFrom("'", "«", "none"),
      escape: fc.constant("\\"),
      newline: fc.constant("crlf"),
      header: fc.boolean(),
    },
    { requiredKeys: [] },
  );
  const property = fc.asyncProperty(rows, output, async (cells, style) => {
    const text = stringify([["a", "b", "key"], ...cells], { quoted_match: /[\r\n]/ });
    const results = [];
    for (const { mapText, mapRows } of builds) {
      const rejected = [];
      const written = mapText(text, { output: style, onReject: ({ message }) => rejected.push(message) });
      results.push({ written, rejected, objects: await collect(mapRows(text)) });
    }
    expect(results.slice(1)).toEqual([results[0], results[0]]);
  });
  await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 100) });
});

test("a small table finds each key, however it is spelled", async () => {
  const records = TABLE.map(([key]) => ({ a: "", b: "", key }));
  for (const { mapRows } of builds) {
    const rows = await collect(mapRows(records));
    expect(rows.map(({ found }) => found)).toEqual(TABLE.map(([, value]) => value ?? ""));
    expect(rows.map(({ swappable }) => swappable)).toEqual(rows.map(({ found }) => found));
  }
});

test("without WebAssembly, a mapper writes cells far larger than its first memory", () => {
  const large = [
    ["1", '"'.repeat(400_000), "a"],
    ["x".repeat(700_000), "2", "a"],
  ];
  const text = stringify([["a", "b", "key"], ...large]);
  expect(builds[0].mapText(text) === builds[2].mapText(text)).toBe(true);
});
