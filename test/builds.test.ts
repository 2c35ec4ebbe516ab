import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { mayOverlap } from "../compiler/analyse/binding.js";
import { specialise } from "../compiler/bundle/specialise.js";
import { layOut, layOutApart } from "../runtime/bind/layout.js";
import { cell, textOf } from "./support/arbitraries.js";
import { add, build, collect, copy, from, use } from "./support/project.js";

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
  builds = [];
  for (const options of [{ target: "web" }, { target: "web", fast: true }, {}]) builds.push(await build(MAPPING, {}, options));
});

test("only --fast gives a web mapper the WebAssembly", () => {
  expect(builds.map((mapper) => mapper.read("mapper.cjs").includes("WebAssembly"))).toEqual([false, true, true]);
});

test("the small web mapper gives what the fast ones do", async () => {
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

test("the small web mapper writes cells far larger than its first memory", () => {
  const large = [
    ["1", '"'.repeat(400_000), "a"],
    ["x".repeat(700_000), "2", "a"],
  ];
  const text = stringify([["a", "b", "key"], ...large]);
  expect(builds[0].mapText(text) === builds[2].mapText(text)).toBe(true);
});

test("where steps cannot overlap, the short layout is the full one", () => {
  const name = fc.constantFrom(..."abcdef");
  const names = fc.array(name, { maxLength: 3 });
  const step = fc.oneof(
    fc.record({ kind: fc.constant("column"), name, source: fc.constant(3) }),
    fc.record({ kind: fc.constant("copy"), include: names, exclude: names }, { requiredKeys: ["kind"] }),
    fc.record({ kind: fc.constant("remove"), names }),
  );
  const property = fc.property(fc.array(step, { maxLength: 3 }), fc.array(name), (some, input) => {
    const steps = some.map((own, index) => ({ ...own, groups: ["g"], rank: (2 * index) % 3 }));
    fc.pre(!mayOverlap(steps, "g"));
    expect(layOutApart({ steps }, "g", input)).toEqual(layOut({ steps }, "g", input));
  });
  fc.assert(property, { numRuns: 1000 });
});

test.each([
  ["p.rules?.exact ?? 1", "1"],
  ["!p.rules?.exact && f()", "f()"],
  ["p.waits && f() ? 1 : 2", "2"],
  ["(p.layOut || f)(1)", "(f)(1)"],
  ["[p.prepare?.(SIZE), SIZE * 2, 'SIZE']", "[undefined, (1 << 4) /* SIZE */ * 2, 'SIZE']"],
  ["!p.rules ? p.other : 0", "true ? p.other : 0"],
])("specialising %s leaves %s", (before, after) => {
  expect(specialise(`const SIZE = 1 << 4;\nconst run = (p) => ${before};\n`, "")).toBe(`const run = (p) => ${after};\n`);
});

test.each([
  ["is given by the mapping", "f(p.prepare?.());\n", "const program = { prepare };"],
  ["is given by the runtime", "f({ unpack() {} }, p.unpack?.());\n", ""],
  ["is assigned", "p.scanBatch = f;\np.scanBatch?.();\n", ""],
  ["is shadowed", "const SIZE = 4;\nconst f = (SIZE) => ({ SIZE });\n", ""],
])("specialising keeps what %s", (_why, runtime, rest) => {
  expect(specialise(runtime, rest)).toBe(runtime);
});
