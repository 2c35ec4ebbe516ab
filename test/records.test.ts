import { beforeAll, expect, test } from "vitest";
import { build, collect } from "./support/project.js";
import { strictErrors } from "./support/typescript.js";

const GERMAN = 'decimal: ",", thousands: "."';
const cellsOf = async (mapper, records, options) => (await collect(mapper.mapRows(records, options))).map(Object.values);

let named;
let open;
beforeAll(async () => {
  named = await build("columns: { a: a, b: b }");
  open = await build("columnMapping: [{ type: copyFromOriginal }]");
});

test("a number is a number in any format, text is read in the format, and a copy stays as it is", async () => {
  const mapper = await build(`
columns:
  copy: p
  number: [p, number: { ${GERMAN} }]
  doubled: [p, trim: { collapse: true }, default: "0", number: { ${GERMAN}, multiply: 2 }]
  formula: { formula: p + 1 }
  own: { formula: { value: p + 1, ${GERMAN} } }`);
  expect(await cellsOf(mapper, [{ p: 1.659 }, { p: "1.659" }, { p: -1.5e-7 }, { p: 1659n }])).toEqual([
    ["1.659", 1.659, 3.318, 2.659, 2.659],
    ["1.659", 1659, 3318, 1660, 1660],
    ["-1.5e-7", -1.5e-7, -3e-7, 0.99999985, 0.99999985],
    ["1659", 1659, 3318, 1660, 1660],
  ]);
});

test("conditions and sums read a number as one", async () => {
  const mapper = await build(`
groupColumn: { col: k }
filter: { col: p, lt: 1500 }
columns: { p: [p, number: { ${GERMAN} }], sum: { aggregate: { of: sum, col: p } } }`);
  const records = [1.659, "1.659", "1.000"].map((p) => ({ k: 1, p }));
  expect((await cellsOf(mapper, records)).map(([, sum]) => sum)).toEqual([1001.659, 1001.659]);
});

test("a number stays one in a row that waits for its group", async () => {
  const mapper = await build(`
groupColumn: { col: k }
let: { firstCell: { aggregate: { of: first, col: p } } }
columns: { p: [p, number: { ${GERMAN} }], first: [firstCell, number: { ${GERMAN} }] }`);
  const values = Array(600).fill([1.659, "1.659"]).flat();
  const records = values.map((p) => ({ k: 1, p }));
  expect(await cellsOf(mapper, records)).toEqual(values.map((p) => [p === "1.659" ? 1659 : p, 1.659]));
});

test("a number stays one from batch to batch, and text never becomes one", async () => {
  const mapper = await build(`columns: { p: [p, fillDown, number: { ${GERMAN} }] }`);
  const values = [1.659, ...Array(1200).fill(null), ...Array(1200).fill(2.125), ...Array(1200).fill("2.125")];
  const records = values.map((p) => ({ p }));
  for (const input of [{}, { skipFooter: 1 }]) {
    const read = await cellsOf(mapper, input.skipFooter ? [...records, { p: "Total" }] : records, { input });
    expect(read.flat()).toEqual(values.map((p) => (p === "2.125" ? 2125 : (p ?? 1.659))));
  }
});

test("a footer is left out, whatever it holds, and empty records do not count", async () => {
  const warnings = [];
  let counts;
  const records = [{ a: "x", b: 1 }, { a: "", b: null }, { a: "y", b: 2 }, { label: "Total", sum: [3] }, { a: null }];
  const options = { input: { skipFooter: 1 }, onWarning: (warning) => warnings.push(warning), onProgress: (now) => (counts = now) };
  expect(await cellsOf(open, records, options)).toEqual([
    ["x", "1"],
    ["", ""],
    ["y", "2"],
  ]);
  expect([warnings, counts]).toMatchObject([[], { written: 3, skipped: 1 }]);
});

test("a record that waits keeps its values, though its object is used again", async () => {
  function* cursor() {
    const record = {};
    for (const a of ["x", "y", "Total"]) yield Object.assign(record, { a });
  }
  expect(await cellsOf(open, cursor(), { input: { skipFooter: 1 } })).toEqual([["x"], ["y"]]);
});

test("stopAt, skipFooter, maxRows and trim do to records what they do to text", async () => {
  const records = [" x\t", "y ", "z", " End", "w"].map((a, b) => ({ a, " b": b }));
  const text = `a, b\n${records.map((record) => `${Object.values(record)}\n`).join("")}`;
  for (const input of [
    { stopAt: "^End" },
    { stopAt: "^End", skipFooter: 1 },
    { skipFooter: 1, maxRows: 2 },
    { stopAt: "x" },
    { skipFooter: 9 },
  ]) {
    const options = { input: { ...input, trim: true } };
    expect(await collect(open.mapRows(records, options))).toEqual(await collect(open.mapRows(text, options)));
  }
});

test("a key that is never read may hold anything", async () => {
  const extras = { deep: { list: [1] }, symbol: Symbol(), none: Number.NaN, half: "\ud800", when: new Date(Number.NaN) };
  expect(await cellsOf(named, [{ ...extras, a: "x", b: undefined }])).toEqual([["x", ""]]);
});

test.each([
  ["columns: { a: a }", { a: Number.NaN }],
  ["columns: { a: a }", { " A": {} }],
  ["input: { aliases: { a: other } }\ncolumns: { a: a }", { other: {} }],
  ["input: { aliases: { a: { position: 2 } } }\ncolumns: { a: a }", { x: 1, y: {} }],
  ["filter: { not: { col: b, equals: x } }\ncolumns: { a: a }", { a: 1, b: {} }],
  ["expand: { col: b, separator: ';', as: c }\ncolumns: { c: c }", { b: {} }],
  ["input: { columns: [a, b] }\ncolumnMapping: [{ type: copyFromOriginal }]", { a: 1, b: {} }],
  ["input: { aliases: { a: b } }\ncolumnMapping: [{ type: copyFromOriginal }]", { a: {}, b: 1 }],
])("a value without a text form is a row error where it is read: %j", async (mapping, record) => {
  await expect(cellsOf(await build(mapping), [record])).rejects.toMatchObject({ code: "bad-record", line: 1 });
});

test.each([
  "columnMapping: [{ type: copyFromOriginal, excludeCols: [meta] }]",
  "columnMapping: [{ type: copyFromOriginal }, { type: removeColumns, cols: [meta] }]",
  "input: { columns: [a, meta] }\ncolumns: { a: a }",
])("a key that is left out may hold anything: %j", async (mapping) => {
  expect(await cellsOf(await build(mapping), [{ a: "x", meta: {} }])).toEqual([["x"]]);
});

test("NaN can be declared to be no value", async () => {
  expect(await cellsOf(named, [{ a: "x", b: Number.NaN }], { input: { nullValues: ["NaN"] } })).toEqual([["x", ""]]);
});

test("a date at local midnight keeps its day under toZone", async () => {
  const mapper = await build("columns: { utc: [d, date], local: [d, date: { toZone: Europe/Berlin }] }");
  expect(await cellsOf(mapper, [{ d: new Date("2026-03-02T00:00+01:00") }])).toEqual([["2026-03-01", "2026-03-02"]]);
});

test("records type-check with undefined in a field, and with anything under other keys", async () => {
  const use = `import { mapRows } from "./mapper.js";
    interface Entity { a: string | undefined; meta: { deep: number[] } }
    declare const entities: Entity[];
    mapRows(entities);
    mapRows([{ a: "x", meta: { deep: [1] } }]);
    // @ts-expect-error
    mapRows([{ b: "x" }]);
    // @ts-expect-error
    mapRows([{ a: [1] }]);
    mapRows([{ a: new URL("https://example.com") }]);
    mapRows([["a"], [1]]);`;
  expect(await strictErrors("columns: { a: a }", { "use.ts": use })).toEqual([]);
});
