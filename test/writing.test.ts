import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { blankValue } from "../runtime/faults/catalogue/cells.js";
import { setCell } from "../runtime/memory/heap.js";
import { fromText } from "../runtime/memory/text.js";
import { RejectsFormat, writeRestOfLine } from "../runtime/write/rejects.js";
import { namesFor, table, textOf } from "./support/arbitraries.js";
import { plainHost } from "./support/hosts.js";
import { add, build, collect, copy, from, thrown, use, withoutSimd } from "./support/project.js";

let open;
let plain;
beforeAll(async () => {
  open = await build([copy()]);
  plain = withoutSimd(open);
});

const KEEP = { emptyRows: "keep", skipLines: 0, delimiter: "," };
const csvOf = (rows) => stringify([namesFor(rows), ...rows], { quoted_match: /[\r\n]/, quoted_empty: rows[0].length === 1 });
const dialect = fc.record(
  {
    delimiter: fc.constantFrom(",", ";", "\t", "||", "§", "a;"),
    quote: fc.constantFrom('"', "'", "«"),
    escape: fc.constant("\\"),
    quoting: fc.constant("all"),
    newline: fc.constant("crlf"),
    finalNewline: fc.boolean(),
    bom: fc.boolean(),
  },
  { requiredKeys: [] },
);

test("writing and then reading is the identity in every dialect and encoding", async () => {
  const property = fc.asyncProperty(table, dialect, fc.constantFrom("utf-8", "utf-16le"), async (rows, style, encoding) => {
    const written = Buffer.concat(await collect(open.mapStream(csvOf(rows), { input: KEEP, output: { ...style, encoding } })));
    const { delimiter = ",", quote, escape: escapeMark } = style;
    const back = await collect(open.mapRows(written, { input: { ...KEEP, delimiter, quote, escape: escapeMark, encoding } }));
    expect(back.map(Object.values)).toEqual(rows);
  });
  await fc.assert(property);
});

test("the SIMD writer equals the plain one", () => {
  const output = fc.tuple(
    fc.oneof(fc.constant({}), dialect),
    fc.record({ format: fc.constantFrom("csv", "csv", "ndjson", "json"), escapeFormulas: fc.boolean(), header: fc.boolean() }),
  );
  const property = fc.property(table, output, (rows, [style, form]) => {
    const map = ({ mapText }) => mapText(csvOf(rows), { input: KEEP, output: { ...style, ...form } });
    expect(map(open)).toBe(map(plain));
  });
  fc.assert(property, { numRuns: Number(process.env.RUNS ?? 600) });
});

const GUARDED = { input: KEEP, output: { escapeFormulas: true, header: false } };

test.each([
  ["x;=1+1", "x;'=1+1"],
  ["x,@a\t+b;＝c", "x,'@a\t'+b;'＝c"],
  ["=a;-b", "'=a;'-b"],
  ['x;"=1"', 'x;\'"=1"'],
  ["x;-5,3+a", "x;'-5,3+a"],
  ...["x;-5", "x;-1,5;+2e3", "a, b; c", "a,\nb", "a=b,c"].map((harmless) => [harmless, harmless]),
])("under escapeFormulas, %j is written as %j", (cell, written) => {
  for (const { mapText } of [open, plain]) expect(parse(mapText(csvOf([[cell]]), GUARDED))).toEqual([[written]]);
});

test("both writers guard the same formulas inside cells", () => {
  const cell = textOf([...',;\t"=+-@＝\n\0.1e ', "some longer text"], 8);
  const property = fc.property(cell, cell, (first, second) => {
    const csv = csvOf([["a", first, second]]);
    expect(open.mapText(csv, GUARDED)).toBe(plain.mapText(csv, GUARDED));
  });
  fc.assert(property, { numRuns: Number(process.env.RUNS ?? 1500) });
});

test("JSON parses back to the cells", () => {
  fc.assert(
    fc.property(table, (rows) => {
      expect(JSON.parse(open.mapText(csvOf(rows), { input: KEEP, output: { format: "json" } })).map(Object.values)).toEqual(rows);
    }),
  );
});

test("cells larger than the output buffer are written whole", () => {
  const text = stringify([
    ["a", "b"],
    ["1", "2"],
    ['"'.repeat(700_000), "x".repeat(300_000)],
    ["y".repeat(300_000), "z".repeat(300_000)],
    ["3", "4"],
  ]);
  expect(open.mapText(text) === text).toBe(true);
});

test.each([
  [{ excel: true }, "=a,b\n=1+1,-3.50\n@x,-y\n+4e2,\t\n", "\ufeff'=a,b\r\n'=1+1,-3.50\r\n'@x,'-y\r\n+4e2,\"'\t\"\r\n"],
  [{ excel: true, bom: false, newline: "lf" }, "a\n=1\n", "a\n'=1\n"],
  [{ format: "json" }, "a\n", "[]\n"],
  [{ format: "json", finalNewline: false }, "a\n1\n2\n", '[\n{"a":"1"},\n{"a":"2"}\n]'],
  [{ header: false, finalNewline: false }, "a\n1\n2\n", "1\n2"],
  [{ quote: "none", delimiter: "tab" }, 'a,b\n"x""y",1\n', 'a\tb\nx"y\t1\n'],
])("writes %j", (output, input, expected) => {
  expect(open.mapText(input, { output })).toBe(expected);
});

test("writes Windows-1252, and a character that does not fit is a row error", async () => {
  const codes = [];
  const chunks = await collect(
    open.mapStream("a\n€ü\n日\nx\n", {
      output: { encoding: "windows-1252" },
      onReject: ({ code, line }) => codes.push([code, line]),
    }),
  );
  expect(Buffer.concat(chunks).toString("latin1")).toBe("a\n\x80\xfc\nx\n");
  expect(codes).toEqual([["unwritable-value", 3]]);
});

test("refuses what cannot be written", () => {
  expect(thrown(() => open.mapText("a,b\n", { output: { encoding: "windows-1252", delimiter: "→" } })).code).toBe("bad-option");
  expect(thrown(() => open.mapText('a\n"x,y"\n', { output: { quote: "none" } })).code).toBe("unwritable-value");
  expect(thrown(() => open.mapText("a,b,a\n1,2,3\n", { output: { format: "ndjson" } })).message).toMatch(/positions 1 and 3/);
});

test("numbers and booleans are typed in JSON and in objects", async () => {
  const mapper = await build([
    from("n", "n", use("number", { outDecimal: "," })),
    from("b", "b", use("boolean")),
    add("text", use("column", { col: "n" })),
  ]);
  const input = "n,b\n1.50,y\n ,n\n-2,\n";
  const map = ({ mapText } = mapper) => mapText(`${input}12345678901234567890.5,1\n`, { output: { format: "ndjson" } });
  expect(map().split("\n")).toEqual([
    '{"n":1.50,"b":true,"text":"1,50"}',
    '{"n":null,"b":false,"text":" "}',
    '{"n":-2,"b":null,"text":"-2"}',
    '{"n":12345678901234567890.5,"b":true,"text":"12345678901234567890,5"}',
    "",
  ]);
  expect(map(withoutSimd(mapper))).toBe(map());
  expect((await collect(mapper.mapRows(input))).map(({ n, b }) => [n, b])).toEqual([
    [1.5, true],
    [null, false],
    [-2, null],
  ]);
  expect((await collect(mapper.mapRows("n,b\n0.10000000000000000000,y\n")))[0].n).toBe(0.1);
  await expect(collect(mapper.mapRows("n,b\n9007199254740993,y\n"))).rejects.toMatchObject({ code: "unwritable-value", line: 2 });
});

test("a rejected row is written from its bytes as it is from its texts", () => {
  const heap = plainHost.createHeap();
  const format = new RejectsFormat(() => "why");
  const fault = blankValue("").at({ line: 2 });
  const property = fc.property(fc.array(textOf(["a", "é", ",", '"', "\r", "\n", " ", "+"], 5), { minLength: 1 }), (cells) => {
    const input = { names: [], header: { names: [] } };
    format.begin(input);
    const row = heap.spans(cells.length);
    for (const [position, cell] of cells.entries()) setCell(heap, row + 2 * position, fromText(heap, cell));
    const out = Buffer.alloc(1000);
    const line = format.opening(fault) + out.toString("utf8", 0, writeRestOfLine({ heap, row, count: cells.length }, out, 0));
    expect([line, parse(line, { record_delimiter: "\n" })]).toEqual([
      format.row(fault, cells, input),
      [["2", "required", "why", ...cells]],
    ]);
  });
  fc.assert(property);
});

test("the gzip level sets the size, and not the text", async () => {
  const text = `a,b\n${Array.from({ length: 20_000 }, (_, row) => `${row},item ${(row * 7919) % 1000}\n`).join("")}`;
  open.write("in.csv", text);
  await open.run("in.csv", "-o", "fast.gz");
  await open.run("in.csv", "-o", "small.gz", "--out-gzip-level", "9");
  const [fast, small] = ["fast.gz", "small.gz"].map((name) => readFileSync(open.at(name)));
  expect([String(gunzipSync(fast)) === text, String(gunzipSync(small)) === text, small.length < fast.length]).toEqual([
    true,
    true,
    true,
  ]);
  expect((await open.run("in.csv", "--out-gzip-level", "10")).status).toBe(2);
});
