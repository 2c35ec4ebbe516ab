import { existsSync, readdirSync, readFileSync } from "node:fs";
import { crc32 as zlibCrc32 } from "node:zlib";
import ExcelJS from "exceljs";
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { decode } from "../runtime/base/bytes.js";
import { crc32 } from "../runtime/base/crc32.js";
import { fromText } from "../runtime/memory/text.js";
import { nodeHost } from "../runtime/node/system/host.js";
import { numberCells } from "../runtime/write/cell-types.js";
import { numberCell, textCell } from "../runtime/write/workbook/plain-cells.js";
import { SheetWriter } from "../runtime/write/workbook/sheet-writer.js";
import { ZipWriter } from "../runtime/write/workbook/zip-writer.js";
import { build, collect, inChunks, thrown } from "./support/project.js";
import { strictErrors } from "./support/typescript.js";

const XLSX = { output: { format: "xlsx" } };
const TYPED = `version: 2
output: { format: xlsx }
columns: { t: t, n: [n, number], d: [d, as: date], b: [b, boolean] }`;
const COPY = "version: 2\noutput: { format: xlsx }\ncopy: true";

async function sheetOf(bytes) {
  return (await new ExcelJS.Workbook().xlsx.load(bytes)).worksheets[0];
}
const valuesOf = (sheet) => Array.from({ length: sheet.rowCount }, (_, row) => Array.from(sheet.getRow(row + 1).values).slice(1));
const bytesOf = async (stream) => Buffer.concat(await collect(stream));
const rowsOf = async (bytes) => valuesOf(await sheetOf(bytes));
const rowsIn = (folder, name) => rowsOf(readFileSync(folder.at(name)));
const numbered = (count) =>
  `t,n,d,b\n${Array.from({ length: count }, (_, row) => `row ${row},${row}.5,2024-02-29,true\n`).join("")}`;

let typed;
let copying;
beforeAll(async () => {
  [typed, copying] = await Promise.all([build(TYPED), build(COPY)]);
});

async function cellFor(column, text) {
  const record = { t: "x", n: "", d: "", b: "", [column]: text };
  const sheet = await sheetOf(await bytesOf(typed.mapStream([record])));
  return sheet.getCell(2, Object.keys(record).indexOf(column) + 1);
}

describe("cells", () => {
  test.each([
    ["t", "007", "007", "@"],
    ["t", "=1+1", "=1+1", "@"],
    ["t", " a <&> \u{1f600}\r\n\t", " a <&> \u{1f600}\r\n\t", "@"],
    ["n", "-12", -12, undefined],
    ["n", "2.50", 2.5, "0.00"],
    ["n", "120000000000", 120000000000, "0"],
    ["n", "-999999999999999", -999999999999999, "0"],
    ["n", "0.000000123456789012345", 1.23456789012345e-7, undefined],
    ["n", "1234567890123456", "1234567890123456", "@"],
    ["n", "0.1234567890123456", "0.1234567890123456", "@"],
    ["n", " ", null, undefined],
    ["d", "2024-02-29", new Date("2024-02-29"), "yyyy-mm-dd"],
    ["d", "1900-03-01", new Date("1900-03-01"), "yyyy-mm-dd"],
    ["d", "2024-02-29 13:14", new Date("2024-02-29T13:14Z"), "yyyy-mm-dd hh:mm:ss"],
    ["d", "2024-02-29T13:14:15.12", new Date("2024-02-29T13:14:15.120Z"), "yyyy-mm-dd hh:mm:ss.000"],
    ["d", "1900-02-28", "1900-02-28", "@"],
    ["d", "2024-02-29T13:14:15+01:00", "2024-02-29T13:14:15+01:00", "@"],
    ["d", "2024-02-29T13:14:15.1234", "2024-02-29T13:14:15.1234", "@"],
    ["b", "true", true, undefined],
    ["b", "false", false, undefined],
  ])("%s: %j", async (column, text, value, format) => {
    const cell = await cellFor(column, text);
    expect([cell.value, cell.numFmt]).toEqual([value, format]);
  });

  test("what XML cannot hold is escaped, and so is what looks like an escape", () => {
    const undo = (xml) => /<t>(.*)<\/t>/s.exec(xml)[1].replace(/_x([\da-f]{1,4})_/gi, (_, hex) => String.fromCharCode(`0x${hex}`));
    const pieces = fc.array(fc.constantFrom("_", "x", "_x", "000D", "005f", "D", "\0", "\x1f", "\ufffe", "\uffff"), {
      maxLength: 9,
    });
    fc.assert(
      fc.property(pieces, (some) => {
        const xml = textCell(some.join(""));
        expect(xml).not.toMatch(/[^ -\ufffd]/);
        expect(undo(xml)).toBe(some.join(""));
      }),
    );
  });

  test("cells that are copied as bytes are as their string forms", () => {
    const heap = nodeHost.createHeap();
    function written(text, type) {
      let xml = "";
      const sheet = new SheetWriter(heap, 64, (block) => {
        xml += decode(block);
      });
      sheet.beginRow();
      sheet.addCell(27, fromText(heap, text), type);
      sheet.flush();
      return xml.replace('<row r="1"><c r="AB1"', "");
    }
    const texts = fc.string({
      unit: fc.constantFrom(..."ab _x0D&<>\r\n\t\0\xe9\uffff\ufffd", "\u{1f600}"),
      minLength: 1,
      maxLength: 6,
    });
    fc.assert(fc.property(texts, (text) => void expect(written(text)).toBe(textCell(text))));
    fc.assert(
      fc.property(fc.stringMatching(/^-?\d{1,17}(\.\d{1,17})?$/), fc.constantFrom(".", ","), (literal, point) => {
        const text = literal.replace(".", point);
        expect(written(text, numberCells(point))).toBe(numberCell(literal) ?? textCell(text));
      }),
    );
  });

  test("a number is one whatever its marks, and a date in a pattern of the mapping's own is that text", async () => {
    const mapper = await build(`version: 2
output: { format: xlsx, labels: { a: Amount }, encoding: windows-1252, bom: true }
columns:
  a: [n, number: { scale: 2, outDecimal: ",", outThousands: "." }]
  own: [d, date: { to: dd.MM.yyyy }]
  iso: [d, date: yyyy-MM-dd]`);
    const row = [1234.5, "29.02.2024", new Date("2024-02-29")];
    const source = "n,d\n1234.5,2024-02-29\n";
    expect(await rowsOf(await bytesOf(mapper.mapStream(source)))).toEqual([["Amount", "own", "iso"], row]);
    expect(await rowsOf(await bytesOf(mapper.mapStream(source, { output: { header: false } })))).toEqual([row]);
  });
});

describe("limits", () => {
  test("a row with too long a cell can be rejected", async () => {
    const rejected = [];
    const fits = "\u20ac".repeat(32_767);
    const stream = copying.mapStream(`a,b\n1,${fits}\n2,${fits}x\n3,c\n`, { onReject: (error) => rejected.push(error) });
    expect((await rowsOf(await bytesOf(stream))).slice(1)).toEqual([
      ["1", fits],
      ["3", "c"],
    ]);
    expect(rejected).toMatchObject([{ code: "unwritable-value", line: 3, column: "b" }]);
  });

  test("rows", async () => {
    const source = (count) => `a\n${"x\n".repeat(count - 1)}last\n`;
    await bytesOf(copying.mapStream(source(1_048_575)));
    await expect(bytesOf(copying.mapStream(source(1_048_576)))).rejects.toThrow(/1,048,576 rows.*"last".*splitRows/);
  });

  test("columns", async () => {
    const source = (count) => `${Array.from({ length: count }, (_, column) => `c${column}`)}\n`;
    expect((await sheetOf(await bytesOf(copying.mapStream(source(16_384))))).getCell("XFD1").value).toBe("c16383");
    await expect(bytesOf(copying.mapStream(source(16_385)))).rejects.toThrow(/16,384 columns.*16,385/);
  });

  test("a zip has no room for a size that its fields cannot hold", () => {
    const zip = new ZipWriter(nodeHost, () => {}, {}, "sheet");
    zip.push(new Uint8Array(1));
    expect([4e9 - 1, 4e9].map((length) => zip.hasRoomFor({ length }))).toEqual([true, false]);
  });
});

test("the checksum is zlib's", () => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 50, size: "max" }), fc.nat(50), (bytes, cut) => {
      expect(crc32(bytes.subarray(cut), crc32(bytes.subarray(0, cut)))).toBe(zlibCrc32(bytes));
    }),
  );
});

describe.each(["node", "web"])("streams for %s", (target) => {
  test("the bytes do not depend on the chunks, after a later stage too", async () => {
    const mapper = await build(`${TYPED}\nthen: { copy: true }`, {}, { target });
    const source = Buffer.from(numbered(3000));
    const whole = await bytesOf(mapper.mapStream(source));
    const piped = await bytesOf(ReadableStream.from(inChunks(source, 999)).pipeThrough(mapper.createTransform()));
    expect(piped.equals(whole)).toBe(true);
    const rows = await rowsOf(whole);
    expect([rows.length, rows.at(-1)]).toEqual([3001, ["row 2999", 2999.5, new Date("2024-02-29"), true]]);
    expect((await rowsOf(await bytesOf(mapper.mapStream([])))).length).toBeLessThan(2);
    await expect(bytesOf(mapper.mapStream(`${source}x,bad,,\n`))).rejects.toMatchObject({ code: "bad-number" });
  });
});

describe("files", () => {
  test("threads that are asked for change nothing, and a split gives whole workbooks", async () => {
    typed.write("in.csv", numbered(3000));
    expect(await typed.run("in.csv", "-o", "all.xlsx", "--threads", "2")).toMatchObject({ status: 0, err: "" });
    expect(readFileSync(typed.at("all.xlsx")).equals(await bytesOf(typed.mapStream(numbered(3000))))).toBe(true);
    await typed.mapFile(typed.at("in.csv"), typed.at("part-{}.xlsx"), { splitRows: 20 });
    expect(readdirSync(typed.path).filter((name) => name.startsWith("part-"))).toHaveLength(150);
    expect(await rowsIn(typed, "part-150.xlsx")).toEqual((await rowsIn(typed, "all.xlsx")).toSpliced(1, 2980));
  });

  test("a name chooses between a workbook and text, unless the caller does", async () => {
    copying.write("in.csv", "a\n1\n");
    await copying.mapFile(copying.at("in.csv"), copying.at("out.csv"));
    expect(copying.read("out.csv")).toBe("a\n1\n");
    const { err } = await copying.run("in.csv", "-o", "text.xlsx", "--out-format", "csv", "--rejects", "bad.xlsx");
    expect([copying.read("text.xlsx"), err.match(/not-a-workbook/g).length]).toEqual(["a\n1\n", 2]);
  });

  test("one output's format brings the writer, and a layout is not dropped unasked", async () => {
    const mapping = `version: 2
columns: { a: a }
output: { format: json }
outputs:
  book: { copy: true, output: { format: xlsx } }
  framed: { copy: true, output: { format: csv }, layout: { before: "top\\n" } }`;
    const mapper = await build(mapping, { "in.csv": "a\n1\n" });
    expect((await mapper.run("in.csv", "-o", "main.xlsx", "-o", "book=book")).status).toBe(0);
    for (const name of ["main.xlsx", "book"]) expect(await rowsIn(mapper, name)).toEqual([["a"], ["1"]]);
    expect(await mapper.run("in.csv", "-o", "framed=f.xlsx")).toMatchObject({ status: 2, err: expect.stringContaining("layout") });
    await mapper.mapFile(mapper.at("in.csv"), { framed: mapper.at("f.xlsx") }, XLSX);
    expect(await rowsIn(mapper, "f.xlsx")).toEqual([["a"], ["1"]]);
    await expect(build(`${COPY}\nlayout: { before: top }`)).rejects.toThrow("a workbook cannot have a layout");
  });

  test("parts and mapText refuse", async () => {
    copying.write("in.csv", "a\n1\n");
    const part = (await copying.run("in.csv", "--cut", "1MiB")).out.trim();
    expect(await copying.run("in.csv", "--part", part)).toMatchObject({ status: 2, err: expect.stringContaining("as a workbook") });
    expect(thrown(() => copying.mapText("a\n1\n")).message).toContain("mapStream");
  });

  test("a mapper without the writer carries none of it, and says how to get it", async () => {
    const mapper = await build("columns: { a: a }", { "in.csv": "a\n1\n" });
    expect(mapper.read("mapper.cjs")).not.toMatch(/sheetData|crc32/);
    expect(await mapper.run("in.csv", "-o", "out.xlsx")).toMatchObject({ status: 2, err: expect.stringContaining("--workbooks") });
    expect(existsSync(mapper.at("out.xlsx"))).toBe(false);
    await expect(bytesOf(mapper.mapStream("a\n1\n", XLSX))).rejects.toThrow("--workbooks");
    expect(await mapper.run("in.csv", "-o", "out.xls")).toMatchObject({
      status: 0,
      err: expect.stringContaining("not-a-workbook"),
    });
  });
});

test("a TypeScript mapper with the writer passes the strictest checks", async () => {
  expect(await strictErrors(TYPED)).toEqual([]);
});
