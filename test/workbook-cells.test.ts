import Decimal from "decimal.js";
import ExcelJS from "exceljs";
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { build } from "./support/project.js";
import { FIRST_SHEET, formatted, partsOf, raw, sheetOf, zipOf } from "./support/workbook.js";

let mapper;
beforeAll(async () => {
  mapper = await build("columns: { v: v }", {}, { workbooks: true });
});

const tableOf = (cells) => [["k", "v"], ...cells.map((cell) => ["x", cell])];
async function valuesIn(bytes) {
  const values = [];
  const onReject = ({ line, code, value }) => (values[line - 2] = `${code} ${value}`);
  const rows = JSON.parse(mapper.mapText(bytes, { onReject, output: { format: "json" } }));
  return Array.from({ length: rows.length + Object.keys(values).length }, (_, index) => values[index] ?? rows.shift().v);
}
async function expectCells(pairs, options) {
  const values = await valuesIn(sheetOf(tableOf(pairs.map(([cell]) => cell)), options));
  expect(values.map((value, index) => [pairs[index][0], value])).toEqual(pairs);
}
const stored = (text) => raw("", `<v>${text}</v>`);

test("text is as it is", () =>
  expectCells([
    ["a &amp; &lt;b&gt; &#233;&#x1F600;", "a & <b> é😀"],
    [
      "<r><rPr><b/></rPr><t>Oak</t></r>\n<r><t> desk </t></r><rPh><t>hint</t></rPh><rPh><r><t>run</t></r></rPh><phoneticPr/>",
      "Oak desk ",
    ],
    ["a_x000D_\r\nb_x005F_x000D_ _xD83D__xDE00_ _xD83D_ _X000D_", "a\r\nb_x000D_ 😀 _xD83D_ _X000D_"],
    ["<t/>", ""],
    [raw(' t="inlineStr"', "<is><t>0<![CDATA[<0&amp;]]>7<!-- a > b --></t></is>"), "0<0&amp;7"],
    [raw(' t="inlineStr"', "<v>twice</v><is><t>twice</t></is>"), "twice"],
    [raw(" t='str'", '<f>"a"</f><v> a</v>'), " a"],
    [raw(' t="str"', '<f>""</f><v></v>'), ""],
    [formatted(14, "45351", ' t="str"'), "45351"],
  ]));

test("a number has no exponent, and no more digits than Excel shows unless it is whole", () =>
  expectCells([
    [0.1 + 0.2, "0.3"],
    [stored("19.989999999999998"), "19.99"],
    [stored("-1.5E-7"), "-0.00000015"],
    [stored("0.99999999999999989"), "1"],
    [stored("12345678901234567891"), "12345678901234567891"],
    [stored("1.2345678901234567E+19"), "12345678901234567000"],
    [stored(" 2.50\n"), "2.5"],
    [stored("-0.0"), "0"],
    [formatted("00000", 1067), "01067"],
    [formatted("[$-407]00000;@", 1067), "01067"],
    [formatted("000\\-00\\-0000", 12345678), "012345678"],
    [formatted("000", -2.5), "-002.5"],
    [formatted("0.00%", 0.19), "0.19"],
    [formatted('0.0" m"', 2.25), "2.25"],
    [formatted("#,##0.00\\ [$EUR-407];[Red]\\-0", 3), "3"],
    [formatted("0.00E+00", 1200), "1200"],
    [formatted('General" days"', 3), "3"],
    [stored("NaN"), "error-cell NaN"],
    [stored("1e999"), "error-cell 1e999"],
  ]));

test("a date is ISO 8601, with a time if its format or its value has one", async () => {
  await expectCells([
    [formatted(14, 45351), "2024-02-29"],
    [formatted(14, 45351.75), "2024-02-29T18:00:00"],
    [formatted(22, 45351), "2024-02-29T00:00:00"],
    [formatted(14, "45351.999999999"), "2024-03-01"],
    [formatted("[$-407]d/\\ mmmm\\ yyyy;@", 45351), "2024-02-29"],
    [formatted("mmm", 45351), "2024-02-29"],
    [formatted("dd/mm/yy hh:mm:ss.000 AM/PM", 45351.5), "2024-02-29T12:00:00"],
    [formatted(31, 45351), "2024-02-29"],
    [formatted(20, "0.60416666666666663"), "14:30:00"],
    [formatted("mm:ss", 90 / 86400), "00:01:30"],
    [formatted("h:mm", 45351.5), "2024-02-29T12:00:00"],
    [formatted("h:mm", 1.25), "30:00:00"],
    [formatted("[h]:mm", 1.5), "36:00:00"],
    [formatted(46, -0.0625), "-01:30:00"],
    [formatted(14, 1), "1900-01-01"],
    [formatted(14, 59), "1900-02-28"],
    [formatted(14, 60), "error-cell 60"],
    [formatted(14, 61), "1900-03-01"],
    [formatted(14, -1), "1899-12-29"],
    [formatted(14, 2958465), "9999-12-31"],
    [formatted(22, "2958465.99999999"), "9999-12-31T23:59:59"],
    [formatted(14, 20240229), "error-cell 20240229"],
    [formatted(14, "2024-02-29T00:00:00.000Z", ' t="d"'), "2024-02-29"],
    [formatted(22, "2024-02-29T23:59:59.9", ' t="d"'), "2024-03-01T00:00:00"],
    [formatted(21, "10:10:09.99999", ' t="d"'), "10:10:10"],
  ]);
  const from1904 = [
    [formatted(14, 43889), "2024-02-29"],
    [formatted(14, 0), "1904-01-01"],
    [formatted(20, 0.5), "12:00:00"],
  ];
  await expectCells(from1904, { from1904: true });
});

test("a formula gives its stored result, and an error or the lack of one rejects the row", () =>
  expectCells([
    [raw(' t="b"', "<f>1=1</f><v>1</v>"), "true"],
    [raw(' t="b"', "<v>0</v>"), "false"],
    [raw("", '<f t="shared" si="0"/><v>2</v>'), "2"],
    [raw(' t="e"', "<f>1/0</f><v>#DIV/0!</v>"), "error-cell #DIV/0!"],
    [raw("", "<f>1+1</f>"), "error-cell #NO RESULT"],
    [raw("", "<f>1+1</f><v/>"), "error-cell #NO RESULT"],
    [raw(' t="str"', '<f>"a"</f>'), "error-cell #NO RESULT"],
    [raw("", ""), ""],
  ]));

const digits = (most) => fc.stringMatching(new RegExp(`^[0-9]{1,${most}}$`));
const storedNumber = fc
  .tuple(fc.constantFrom("", "-"), digits(20), fc.option(digits(20)), fc.option(fc.integer({ min: -30, max: 30 })))
  .map(
    ([sign, whole, fraction, exponent]) =>
      `${sign}${whole}${fraction ? `.${fraction}` : ""}${exponent === null ? "" : `E${exponent}`}`,
  );

test("numbers are spelled as a decimal library rounds them", () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.oneof(storedNumber, fc.double({ noNaN: true, min: -1e9, max: 1e9 }).map(String)), { minLength: 30 }),
      (texts) => {
        const spelled = (number) => (number.isInteger() ? number : number.toSignificantDigits(15, Decimal.ROUND_HALF_UP)).toFixed();
        return expectCells(texts.map((text) => [stored(text), spelled(new Decimal(text))]));
      },
    ),
  ));

test("the usual spelling of a cell is read as any other is", () => {
  const content = fc.oneof(digits(1), storedNumber, fc.constantFrom("", "-", "1.2.3", ".5"));
  const cell = fc.tuple(
    fc.constantFrom("", ' s="0"', ' s="1"', ' s="7"', ' s=""'),
    fc.constantFrom("", ' t="s"', ' t="n"', ' t="b"'),
    content,
  );
  return fc.assert(
    fc.asyncProperty(fc.array(cell, { maxLength: 3 }), async (cells) => {
      const parts = partsOf({
        One: tableOf([formatted(14, 45351), ...cells.map(([style, type, value]) => raw(style + type, `<v>${value}</v>`))]),
      });
      const outcome = (sheet) => valuesIn(zipOf({ ...parts, [FIRST_SHEET]: sheet })).catch(({ message }) => message);
      expect(await outcome(parts[FIRST_SHEET])).toEqual(await outcome(parts[FIRST_SHEET].replaceAll("<c r", "<c  r")));
    }),
  );
});

test("what another library writes is read back", () => {
  const second = fc.integer({ min: -2e9, max: 4e9 }).map((seconds) => new Date(1000 * seconds));
  const text = fc.string({ unit: fc.oneof(fc.constantFrom("<", "&", '"', " ", "\n", "é", "😀"), fc.stringMatching(/^[a-z0-9]$/)) });
  const value = fc.oneof(
    text,
    fc.integer(),
    fc.boolean(),
    second,
    fc.integer().map((units) => units / 1000),
  );
  return fc.assert(
    fc.asyncProperty(fc.array(value, { minLength: 20 }), fc.boolean(), async (values, date1904) => {
      const book = new ExcelJS.Workbook();
      book.properties.date1904 = date1904;
      const sheet = book.addWorksheet("One");
      sheet.addRows(tableOf(values));
      for (const [index, some] of values.entries())
        if (some instanceof Date) sheet.getCell(index + 2, 2).numFmt = "yyyy-mm-dd hh:mm";
      const wanted = values.map((some) => (some instanceof Date ? some.toISOString().slice(0, 19) : String(some)));
      expect(await valuesIn(Buffer.from(await book.xlsx.writeBuffer()))).toEqual(wanted);
    }),
    { numRuns: 15 },
  );
});
