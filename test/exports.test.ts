import fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { build, copy, inChunks, withoutSimd } from "./support/project.js";

const open = await build([copy()]);
const plain = withoutSimd(open);
const TABLE = "Date,Text,Sum\n2025-03-04,Tea,-2.10\n2025-03-05,Bus,-3.00\n";
const LONG = `Date,Text,Sum\n${"2025-03-04,Tea,-2.10\n".repeat(30)}`;

/** The output or the error's code, and each warning as its code and line. Notes are left out. */
async function read(mapper, source, input = {}, chunk = Infinity) {
  const said = [];
  const onWarning = ({ level, code, line }) => level === "warning" && said.push(`${code} ${line}`);
  const bytes = Buffer.from(source);
  const out = await new Response(mapper.mapStream(inChunks(bytes, Math.min(chunk, bytes.length)), { input, onWarning }))
    .text()
    .catch(({ code, line }) => `${code} ${line}`);
  return { out, said };
}

/** A name, the file, its options, the output and the warnings. */
const FILES = [
  ["keys and values above", `Account:,Everyday 1234\nBalance:,5.00\n\n${TABLE}`, {}, TABLE],
  ["the same without a gap", `Account:,Everyday 1234\nBalance:,5.00\n${TABLE}`, {}, "long-row 3"],
  ["ninety lines of terms", `${"Terms apply\n".repeat(90)}${TABLE}`, {}, TABLE],
  ["a padded title", `Report,,\n${TABLE}`, {}, TABLE],
  ["a header with one name", ",,value\nnorth,x,4\nsouth,y,5\n", {}, ",,value\nnorth,x,4\nsouth,y,5\n"],
  ["no header", TABLE.slice(14), {}, TABLE.slice(14), ["doubtful-header 1"]],
  ["a total", `${LONG}Total,,-63.00\n\n`, {}, `${LONG}Total,,-63.00\n`, ["total-row 32"]],
  ["a total that is wanted", `${TABLE}Total,,-5.10\n`, { skipFooter: 0 }, `${TABLE}Total,,-5.10\n`],
  ["a ragged footer", `${TABLE}\nTotal,,-5.10,EUR\n"End" of report\n\n`, { skipFooter: 2 }, TABLE],
  ["a footer with an open quote", `${TABLE}"End of report\n`, { skipFooter: 1 }, TABLE],
  ["a second table", `${TABLE}Holdings\nName,Units,Price,Value\n"open`, { stopAt: "^Hold" }, TABLE],
  ["joined files", `\ufeff${LONG}\ufeff${TABLE}${TABLE}`, {}, LONG + TABLE.slice(14).repeat(2), ["repeated-header 32"]],
  ["a header that is data", "a,b\n1,2\na,b\n", { repeatedHeaders: "keep" }, "a,b\n1,2\na,b\n"],
  ["a join in another order", `${TABLE}Sum,Text,Date\n`, {}, `${TABLE}Sum,Text,Date\n`, ["repeated-header 4"]],
  ["a join of two columns", "a,b\n1,2\nb,a\n", {}, "a,b\n1,2\nb,a\n", ["repeated-header 3"]],
  ["a join with other columns", `${TABLE}Date,Sum,Fee\n`, {}, `${TABLE}Date,Sum,Fee\n`, ["repeated-header 4"]],
  ["a key above two columns", "Account:,123\n\nDate,Sum\n2026-01-02,-3.50\n", {}, "Date,Sum\n2026-01-02,-3.50\n"],
  ["a list with commas in it", "name\nAlice\nBob\nSmith, John\nDoe, Jane\n", {}, "long-row 4"],
  ["swallowed rows", 'id\tt\ty\n1\t"A\t1990\n2\tB"\t1992\n', {}, 'id,t,y\n1,"A\t1990\n2\tB",1992\n', ["swallowed-rows 2"]],
  ["a dump", "id\tnote\n1\ta\\\nb\n2\ta\\tb\\\\c\n3\t\\N\n", { backslashEscapes: true }, 'id,note\n1,"a\nb"\n2,a\tb\\c\n3,\n'],
  ["null words", "n,t\nNA,NULL\n1,NAB\n", { nullValues: ["NULL", "NA"] }, "n,t\n,\n1,NAB\n"],
  ["Excel's text", 'id,who\n="007",="Roe, Ann"\n', { excelText: true }, 'id,who\n007,"Roe, Ann"\n'],
  ["Excel's text, unasked", 'id,who\n="007",Ann\n', {}, 'id,who\n"=""007""",Ann\n', ["excel-text 2"]],
  ["truncating", "a,b\n1,2\n3,4,\n5,6,7\n8,9,0\n", { longRows: "truncate" }, "a,b\n1,2\n3,4\n5,6\n8,9\n", ["cells-dropped 4"]],
  ["semicolons in quotes", '1,"a;b;c"\n2,"d;e;f"\n', { header: false }, "0,1\n1,a;b;c\n2,d;e;f\n"],
  ["leading empty rows", ",\nA,B\n", { header: false, emptyRows: "keep" }, "0,1\n,\nA,B\n"],
  ["Czech as Western", iconv.encode("id,n\n1,Dvořák\n", "cp1250"), {}, "id,n\n1,Dvoøák\n", ["doubtful-encoding 2"]],
  ["Mac as Western", iconv.encode("id,n\n1,Jürgen\n", "macintosh"), {}, "id,n\n1,JŸrgen\n", ["doubtful-encoding 2"]],
  ...["cp437", "cp850", "cp852", "macroman"].map((encoding) => [
    encoding,
    iconv.encode("id,n\n1,Jürgen é\n", encoding),
    { encoding },
    "id,n\n1,Jürgen é\n",
  ]),
];

test.each(FILES)("%s", async (_name, source, input, out, said = []) => {
  for (const mapper of [open, plain])
    for (const chunk of [Infinity, 1, 7]) expect(await read(mapper, source, input, chunk)).toEqual({ out, said });
});

test.each([
  ["years as names", "land,2020,2021\nX,15,17\nY,4,9\n"],
  ["dates over counts", "land,2025-01-01,2025-01-02\nX,15,17\nY,4,9\n"],
  ["a firm called Total", "payee,city,sum\nShell,Lyon,5.00\nTotal,Paris,7.50\n"],
  ["a subtotal in the middle", `${TABLE}Total,,-5.10\n2025-03-06,Tea,-1.00\n`],
  ["an address", 'id,text,year\n1,"Roe, Ann\nElm St, Leeds",1990\n'],
  ["one column with its own name", "word\nword\n"],
  ["a row with some of the names", "a,b,c\na,b,x\n"],
  ["a formula", "id,f\n1,=A1+1\n"],
  ["two columns with a gap", "k,v\na,1\n\nb,2\n"],
  ["Western text", iconv.encode("id,n\n1,Müller Søren à Peñíscola\n2,Þórður Ægir L'Haÿ ação\n", "cp1252")],
])("%s: nothing is said", async (_name, source) => {
  const text = typeof source === "string" ? source : iconv.decode(source, "cp1252");
  expect(await read(open, source)).toEqual({ out: text.replace("\n\n", "\n"), said: [] });
});

describe("the header tells the encoding", () => {
  test.each([
    ["cp1250", "Částka", "Dvořák"],
    ["cp1251", "Цена", "Чай"],
    ["cp1253", "Τιμή", "Καφές"],
    ["macintosh", "Größe", "Jürgen"],
    ["cp850", "Größe", "Jürgen"],
    ["shift_jis", "金額", "お茶"],
    ["gbk", "金额", "绿茶"],
  ])("%s", async (encoding, name, value) => {
    const mapper = await build(`columns: { out: ${name}, id: id }`);
    const source = iconv.encode(`id;${name}\r\n1;${value}\r\n`, encoding);
    for (const chunk of [Infinity, 1])
      expect(await read(mapper, source, {}, chunk)).toEqual({ out: `out,id\n${value},1\n`, said: [] });
  });
});

test("what is detected does not depend on chunks or on the scanner", async () => {
  const line = fc.constantFrom(
    ...["a,b,c", "1,2.5,x", "2025-01-01,4.5,y", "Total,,7.00", "Key:,v", "Title", "", ",,", "c,b,a", '1,"x,3\n4,y",6'],
    ...['="07",2,3', "1,2,3,4", "\xef\xbb\xbfa,b,c", "1,Dvo\xf8\xe1k,3", "1,M\xfcller,3", "NULL,\\N,a\\", '"open'],
  );
  const input = fc.record(
    {
      skipFooter: fc.nat(2),
      stopAt: fc.constant("^Total"),
      nullValues: fc.constant(["NULL"]),
      backslashEscapes: fc.boolean(),
      excelText: fc.boolean(),
      longRows: fc.constant("truncate"),
    },
    { requiredKeys: [] },
  );
  const property = fc.asyncProperty(
    fc.array(line, { minLength: 1, maxLength: 25 }),
    input,
    fc.nat(20),
    async (lines, options, size) => {
      const source = Buffer.from(lines.join("\n"), "latin1");
      fc.pre(source.length > 0);
      expect(await read(plain, source, options, size + 1)).toEqual(await read(open, source, options));
    },
  );
  await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 400) });
});
