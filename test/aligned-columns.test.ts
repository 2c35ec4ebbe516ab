import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { textOf } from "./support/arbitraries.js";
import { build, copy, inChunks } from "./support/project.js";

let open;
let typed;
beforeAll(async () => {
  open = await build([copy()]);
  typed = await build("input: { collapseDelimiters: true }\ncolumns: { year: year, ppm: [ppm, number] }");
});

test.each([
  [{}, "  a   b \r\n   \r\n 1  2", "a,b\n1,2\n"],
  [{}, 'a  b  c\n"x  y"   ""  " "  \n', "a,b,c\nx  y,, \n"],
  [{}, "a, b\nx, 2\n", "a,b\nx,2\n"],
  [{}, "a  b\n1,5  2,5\n", 'a,b\n"1,5","2,5"\n'],
  [{}, "a\t\tb\nx y\t2\t\n", "a,b\nx y,2\n"],
  [{ header: false }, "  1  2\n 30 40\n", "0,1\n1,2\n30,40\n"],
  [{ comment: "#" }, "# top\na b\n  # indented\n1 2\n", "a,b\n1,2\n"],
  [{ delimiter: " ", trim: true }, "a \t b\n\t 1\t 2 \t\n", "a,b\n1,2\n"],
  [{ stopAt: "^End" }, ' a b\n 1 2\n  End "open\n', "a,b\n1,2\n"],
])("with %j, reads %j", (input, text, expected) => {
  expect(open.mapText(text, { input: { ...input, collapseDelimiters: true } })).toBe(expected);
});

test("finds the header below a title", () => {
  expect(typed.mapText("Yearly means, in the air\n\n  year   ppm\n  1990  354.4\n")).toBe("year,ppm\n1990,354.4\n");
});

test("any runs of delimiters give the same cells, wherever the chunks end", async () => {
  const cell = fc.record({ text: textOf([...'a |"\né'], 4), gap: fc.integer({ min: 1, max: 3 }) });
  const row = fc.record({ indent: fc.nat(2), cells: fc.tuple(cell, cell), hasTail: fc.boolean() });
  const marks = fc.tuple(fc.constantFrom(" ", "||", "§"), fc.constantFrom("\n", "\r\n", "\r"));
  const property = fc.asyncProperty(
    fc.array(row),
    marks,
    fc.integer({ min: 1, max: 9 }),
    async (rows, [delimiter, lineEnd], size) => {
      const spelled = (text) => (/^[aé]+$/.test(text) ? text : `"${text.replaceAll('"', '""')}"`);
      const lines = rows.map(({ indent, cells: [first, last], hasTail }) =>
        [indent, spelled(first.text), first.gap, spelled(last.text), hasTail ? last.gap : 0]
          .map((part) => (typeof part === "number" ? delimiter.repeat(part) : part))
          .join(""),
      );
      const bytes = Buffer.from([`x${delimiter}y`, ...lines].join(lineEnd));
      const input = { delimiter, collapseDelimiters: true, skipLines: 0 };
      const written = await new Response(open.mapStream(inChunks(bytes, size), { input })).text();
      expect(parse(written).slice(1)).toEqual(rows.map(({ cells }) => cells.map(({ text }) => text)));
    },
  );
  await fc.assert(property);
});

test("threads and parts read as one thread does", async () => {
  const years = Array.from({ length: 5000 }, (_, year) => String(year));
  const expected = `year,ppm\n${years.map((year) => `${year},1.5\n`).join("")}`;
  typed.write("in.txt", `  year   ppm\n${years.map((year) => `${year.padStart(6)}   1.5 \n`).join("")}`);
  await typed.run("in.txt", "--threads", "2", "-o", "out.csv");
  expect(typed.read("out.csv")).toBe(expected);
  const parts = (await typed.run("in.txt", "--cut", "30k")).out.trim().split("\n");
  const runs = await Promise.all(parts.map((part) => typed.run("in.txt", "--part", part)));
  expect([parts.length > 1, runs.map(({ out }) => out).join("")]).toEqual([true, expected]);
});

test("a rejects file keeps its empty cells when it is read again", async () => {
  typed.write("odd.txt", 'year  ppm\n  ""  oops\n');
  await typed.run("odd.txt", "--rejects", "bad.csv");
  expect(typed.mapText(typed.read("bad.csv").replace(/oops\n$/, "2\n"))).toBe("year,ppm\n,2\n");
});
