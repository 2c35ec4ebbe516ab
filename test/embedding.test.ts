import { readFileSync } from "node:fs";
import { Readable } from "node:stream";
import { stringify } from "csv-stringify/sync";
import { describe, expect, test } from "vitest";
import { RUN_CODES } from "../runtime/faults/codes.js";
import { build, collect, thrown } from "./support/project.js";
import { NOT_AVAILABLE, sheetOf } from "./support/workbook.js";

const products = await build(`version: 2
params: { vat: { type: number } }
tables: { fees: { key: state } }
input: { optional: [note], aliases: { price: [Cost] } }
columns:
  sku: [sku, required, unique]
  net: [price, number, assert: { that: { gt: 0 }, message: Give a price above zero }]
  gross: = output.net * (1 + vat / 100)
  fee: = fees[input.state].fee
  note: note`);
const given = { params: { vat: 10 }, lookups: { fees: "state,fee\nA,1\nD,2\n" } };

/** A good row as its values, and a bad one as the code and the position of each issue. */
async function check(mapping, source, options) {
  const results = await collect((await build(mapping)).checkRows(source, options));
  const brief = ({ code, position, earlierLine }) =>
    `${code}${position === undefined ? "" : `@${position}`}${earlierLine ? `>${earlierLine}` : ""}`;
  return results.map((one) => `${one.line} ${one.ok ? Object.values(one.row) : one.issues.map(brief).join(" ")}`);
}

describe("inspect", () => {
  test("inputs are the columns that are read", () => {
    expect(products.inputs).toEqual([
      { name: "sku", required: true, aliases: [] },
      { name: "price", required: true, aliases: ["Cost"] },
      { name: "state", required: true, aliases: [] },
      { name: "note", required: false, aliases: [] },
    ]);
  });

  test("it needs no parameter, table or column, and its suggestions serve as aliases", async () => {
    const file = Buffer.from("Export\n\nSKU;Cost;States;Notes\nA1;2;A;für\nA2;3;D;x;y\n", "latin1");
    const seen = await products.inspect(file);
    expect(seen).toMatchObject({
      ...{ encoding: "windows-1252", isEncodingGuessed: true, delimiter: ";", headerLine: 3, lines: [4, 5] },
      rows: [
        ["A1", "2", "A", "für"],
        ["A2", "3", "D", "x", "y"],
      ],
      matches: { sku: "SKU", price: "Cost", state: null, note: null },
      suggestions: { state: "States", note: "Notes" },
      missing: ["state"],
    });
    expect((await products.inspect(file, { input: { aliases: seen.suggestions } })).missing).toEqual([]);
  });

  test("a repeated header is no match, and an alias of null hides one", async () => {
    const seen = await products.inspect("sku,sku,price,state,note\n", { input: { aliases: { note: null } } });
    expect(seen).toMatchObject({ matches: { sku: null, note: null }, missing: ["sku"], warnings: [{ code: "repeated-column" }] });
    const options = { ...given, input: { aliases: { note: null } } };
    expect(await collect(products.mapRows("sku,price,state,note\nA,1,A,x\n", options))).toMatchObject([{ note: "" }]);
  });

  test("it reads the start of an endless source, and releases it", async () => {
    const stream = Readable.from(
      (function* () {
        for (yield "sku,price,state\n"; ; ) yield "A,1,A\n".repeat(50);
      })(),
    );
    expect((await products.inspect(stream)).rows).toHaveLength(20);
    expect(stream.destroyed).toBe(true);
  });

  test("a broken row is a warning, but an empty file is an error", async () => {
    expect((await products.inspect('sku,price,state\nA,1,A\nB,"2')).warnings).toMatchObject([{ code: "unclosed-quote", line: 3 }]);
    await expect(products.inspect("")).rejects.toMatchObject({ code: "empty-input" });
  });
});

describe("checkRows", () => {
  test("an issue tells its cell and what would do", async () => {
    const [good, bad, zero] = await collect(products.checkRows("state,Cost,sku\nA,10,A1\nX,lots,A1\nA,0,B\n", given));
    expect(good).toMatchObject({ ok: true, line: 2, cells: ["A", "10", "A1"], row: { gross: 11 } });
    expect(bad.issues).toMatchObject([
      { code: "not-unique", position: 2, earlierLine: 2, message: '"A1" may be used only once, and line 2 has it too.' },
      { code: "bad-number", column: "price", header: "Cost", position: 1, target: "net", value: "lots", form: expect.any(String) },
      { code: "lookup-miss", position: 0, target: "fee", allowed: ["A", "D"] },
    ]);
    expect(zero.issues).toMatchObject([{ message: "Give a price above zero" }]);
  });

  test("other functions' errors have the header and the position", () => {
    expect(thrown(() => products.mapText("state,Cost,sku\nA,x,A\n", given))).toMatchObject({ header: "Cost", position: 1 });
  });

  test("the type of codes lists the row errors", () => {
    const listed = /type IssueCode =([^;]*)/.exec(readFileSync(new URL("../runtime/public-types.ts", import.meta.url), "utf8"))[1];
    const rowErrors = Object.keys(RUN_CODES).filter((code) => RUN_CODES[code].kind.includes("row error"));
    expect(listed.match(/[a-z-]+/g)).toEqual(rowErrors.sort());
  });

  const GROUPED =
    "version: 2\ngroupColumn: { col: g, type: constant }\ncolumns: { total: [= sum(a), assert: { that: { equals: '0' } }], b: [b, number] }";
  test.each([
    [
      "no trace",
      "version: 2\ncolumns: { a: [a, unique], n: = rowNumber(), b: [b, number] }",
      "a,b\nk,x\nk,1",
      ["2 bad-number@1", "3 k,1,1"],
    ],
    ["one cell, once", "version: 2\ncolumns: { x: = a * 2, y: = a * 3 }", "a\nq", ["2 bad-number@0"]],
    ["each operand", "version: 2\ncolumns: { x: = a * b + c }", "a,b,c\np,q,r", ["2 bad-number@0 bad-number@1 bad-number@2"]],
    ["no branch on a guess", "version: 2\ncolumns: { x: '= if(a > 0, b * 2, 0)' }", "a,b\np,q", ["2 bad-number@0"]],
    ["through let", "version: 2\nlet: { t: [a, trim, upper] }\ncolumns: { x: = t * 2 }", "b,a\n1, q", ["2 bad-number@1"]],
    [
      "each copied cell",
      "columnMapping: [{ type: copyFromOriginal, valueTransformers: [{ type: number }] }]",
      "a,b,c\nx,1,y",
      ["2 bad-number@0 bad-number@2"],
    ],
    ["a filter", "version: 2\nfilter: a > 0\ncolumns: { b: [b, number] }", "a,b\n0,x\nq,x", ["3 bad-number@0 bad-number@1"]],
    [
      "expand",
      "expand: { cols: [p, q], nameAs: m, as: v }\ncolumns: { v: [v, number] }",
      "k,p,q\n1,x,x\n2,3,4",
      ["2 bad-number@1 bad-number@2", "3 3", "3 4"],
    ],
    [
      "rows",
      "version: 2\nrows: [{ let: { v: = a * 1 } }, { let: { v: = b * 1 } }]\ncolumns: { v: v }",
      "a,b\nx,y",
      ["2 bad-number@0 bad-number@1"],
    ],
    [
      "a short total",
      GROUPED,
      "g,a,b\n1,5,1\n1,x,y\n1,0,z\n2,0,1",
      ["2 group-rejected>3", "3 bad-number@1 bad-number@2", "4 bad-number@2", "5 0,1"],
    ],
    [
      "each aggregate",
      "version: 2\ngroupBy: g\ncolumns: { a: = sum(a), b: = sum(b) }",
      "g,a,b\n1,1,1\n2,1,1\n1,x,y",
      ["2 group-rejected>4", "3 1,1", "4 bad-number@1 bad-number@2"],
    ],
    [
      "sort",
      "version: 2\nsort: a\ncolumns: { a: a, n: = rowNumber(), b: [b, number] }",
      "a,b\nz,1\nm,x\nc,1",
      ["2 z,2,1", "3 bad-number@1", "4 c,1,1"],
    ],
    ["a later stage", "version: 2\ncolumns: { a: a }\nthen: { columns: { a: [a, number] } }", "a\nx\n1", ["2 bad-number", "3 1"]],
    [
      "misshapen rows",
      "columns: { a: [a, number], b: [b, number] }",
      'a,b\n1,1\nx,2,3\n"x"y,z',
      ["2 1,1", "3 long-row@2", "4 bad-quote@0"],
    ],
    [
      "inexact numbers",
      "columns: { a: [a, number], b: [b, number] }",
      "a,b\n9007199254740993,x",
      ["2 bad-number@1 unwritable-value@0"],
    ],
    [
      "unreadable cells",
      "columns: { a: [a, required], b: [b, required], c: [c, number] }",
      [{ a: {}, b: [], c: "x" }],
      ["1 bad-record@0 bad-record@1 bad-number@2"],
    ],
  ])("%s", async (_, mapping, source, expected) => expect(await check(mapping, source)).toEqual(expected));

  test.each([3, 40])("a good row's %d cells outlast the run, and survive copying", async (width) => {
    const cellsOf = (line) =>
      Array.from({ length: width }, (_, at) => ["", `\ufeffü${line}`, `a"${at}`, `${line}`][(line % 3) + (at % 2)]);
    const table = Array.from({ length: 2000 }, (_, line) => ["k", ...cellsOf(line).slice(1)]);
    const header = Array.from({ length: width }, (_, at) => `c${at}`);
    const results = await collect((await build("columns: { k: c0 }")).checkRows(stringify([header, ...table])));
    expect(structuredClone(results)).toEqual(table.map((cells, at) => ({ ok: true, line: at + 2, cells, row: { k: "k" } })));
  });

  test("a function runs once for a bad row", async () => {
    const mapper = await build(
      "columns: { n: [a, function: { module: ./count.mjs, export: count }], b: [b, number], c: [c, number] }",
      {
        "count.mjs": "let calls = 0; export const count = () => String(++calls);",
      },
    );
    expect((await collect(mapper.checkRows("a,b,c\n1,x,y\n1,1,1\n")))[1].row.n).toBe("2");
  });

  test("corrections keep lines, join cells and leave rows out", async () => {
    const corrections = { 3: { 1: "7" }, 4: { 1: "20.50", 2: "" }, 5: null, 6: { 0: "e" } };
    const results = await check("columns: { a: a, b: [b, number] }", "a,b\na,1\nb,x\nc,20,50\nd,sum\nf,1,2\n", { corrections });
    expect(results).toEqual(["2 a,1", "3 b,7", "4 c,20.5", "6 long-row@2"]);
    await expect(check("columns: { a: a }", "a\n1\n", { corrections: { 2: { 5: "x" } } })).rejects.toMatchObject({
      code: "bad-option",
    });
  });

  test("a correction clears only its own cell", async () => {
    const corrections = { 1: { 0: "x" } };
    expect(await check("columns: { a: a, b: b }", [{ a: {}, b: {} }], { corrections })).toEqual(["1 bad-record@1"]);
  });

  test("what is known comes before an error that ends the run", async () => {
    const mapper = await build("columns: { a: [a, number] }");
    const lines = [];
    await expect(async () => {
      for await (const { line } of mapper.checkRows('a\n1\nx\n"2')) lines.push(line);
    }).rejects.toMatchObject({ code: "unclosed-quote" });
    expect(lines).toEqual([2, 3]);
  });
});

describe("sources", async () => {
  const mapper = await build("columns: { sku: sku, n: [n, number: { decimal: ',', thousands: '.', scale: 3 }] }");
  const decimal = { toString: () => "1.659" };

  test("arrays have titles, gaps and ends as a file has", async () => {
    const rows = [["Report"], [], ["N", "sku", "unread"], [2.5, "A", {}], [decimal, "B", null], ["x", "C", ""], ["Total"]];
    const results = await collect(mapper.checkRows(rows, { input: { stopAt: "Total" } }));
    expect(results.map(({ line, row }) => [line, row?.n])).toEqual([
      [4, 2.5],
      [5, 1.659],
      [6, undefined],
    ]);
    await expect(collect(mapper.mapRows([["sku", "n"], { sku: "A" }]))).rejects.toMatchObject({ code: "bad-record", line: 2 });
  });

  test("an object's own text is read, but not that of bytes or a list", async () => {
    const moment = { toJSON: () => "2026-01-02", toString: () => "Friday" };
    expect(await collect(mapper.mapRows([{ sku: moment, n: decimal }]))).toEqual([{ sku: "2026-01-02", n: 1.659 }]);
    for (const sku of [Buffer.from("a"), ["a"], new Map(), Object.create(null)])
      expect(thrown(() => mapper.mapText([{ sku, n: 1 }])).code).toBe("bad-record");
  });

  test("mapText and mapFile give what mapStream does", async () => {
    const records = Array.from({ length: 1500 }, (_, n) => ({ sku: `S${n}`, n: n / 8 }));
    const arrays = [["sku", "n"], ...records.map(Object.values)];
    const expected = await new Response(mapper.mapStream(records)).text();
    for (const source of [records, arrays]) {
      expect(mapper.mapText(source)).toBe(expected);
      expect(await mapper.mapFile(Readable.from(source), mapper.at("out.csv"))).toMatchObject({ written: 1500 });
      expect(mapper.read("out.csv")).toBe(expected);
    }
  });
});

describe("rows that depend on another", () => {
  test("a row that is left out still fills down, and is warned of if it starts a group", async () => {
    const filled = "columns: { n: [n, number], cat: [cat, fillDown] }";
    expect(await check(filled, "n,cat\n1,a\nx,b\n3,\n", { corrections: { 3: null } })).toEqual(["2 1,a", "4 3,b"]);
    const grouped = "version: 2\ngroupColumn: { col: o, type: filled }\ncolumns:\n  t: = sum(n)";
    const warnings = [];
    const onWarning = ({ code, line }) => warnings.push(`${code} ${line}`);
    await check(grouped, "o,n\nA,1\n,2\nB,x\n,10\n", { corrections: { 3: null, 4: null, 9: null }, onWarning });
    expect(warnings).toEqual(["row-left-out 4", "bad-option 9"]);
  });

  test("a blank that is filled with a bad value points to its cause", async () => {
    const mapping = "columns: { cat: [cat, fillDown, lookup: { values: { a: A } }], n: [n, number] }";
    expect(await check(mapping, "cat,n\nzz,1\n,2\n,x\n")).toEqual(["2 lookup-miss@0", "3 group-rejected>2", "4 bad-number@1"]);
  });

  test("correcting a sheet's error cell mends the blanks below it", async () => {
    const mapper = await build("columns: { k: k, p: [p, fillDown] }", {}, { workbooks: true });
    const book = sheetOf([["k", "p"], ["a", NOT_AVAILABLE], ["b"]]);
    expect((await collect(mapper.checkRows(book))).map(({ issues }) => issues[0].code)).toEqual(["error-cell", "group-rejected"]);
    expect((await collect(mapper.checkRows(book, { corrections: { 2: { 1: "X" } } }))).map(({ row }) => row.p)).toEqual(["X", "X"]);
    expect(await mapper.inspect(book)).toMatchObject({ sheet: "One", headers: ["k", "p"], delimiter: undefined });
  });

  test("a miss on a key of two cells blames neither", async () => {
    const mapping = "version: 2\ntables: { fees: { key: [a, b] } }\ncolumns:\n  fee: = fees[a, b].fee";
    expect(await check(mapping, "a,b\nDE,M\n", { lookups: { fees: "a,b,fee\nDE,S,1\n" } })).toEqual(["2 lookup-miss"]);
  });

  test("the arrays before one that is none still count, and an error is no value", async () => {
    const results = products.checkRows([["sku", "price", "state"], ["A1", 1, "A"], [new Error("x"), 1, "A"], null], given);
    expect([(await results.next()).value.ok, (await results.next()).value.issues[0].code]).toEqual([true, "bad-record"]);
    await expect(results.next()).rejects.toMatchObject({ line: 4 });
  });
});
