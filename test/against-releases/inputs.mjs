// Random files and options. Nothing is ever taken out of these: a deliberate difference is listed in corrections.mjs.
import fc from "fast-check";

const usualCell = fc.constantFrom("", "", "1", "2", "2.55", "x", "x", "X", "y z", " x ", '"q,""r"', '"l\nm"', "=1", "é", '5"');
const rareCell = fc.constantFrom(
  '"12,-"',
  "3.-",
  "\u20137",
  "x;=1",
  "\u0130z",
  "\u01c6u",
  "2025-01-31",
  "Total",
  "NULL",
  '="7"',
  "p\\\rq",
);
const cell = fc.oneof({ arbitrary: usualCell, weight: 12 }, { arbitrary: rareCell, weight: 1 });
const row = fc.oneof(
  { arbitrary: fc.tuple(cell, cell, cell), weight: 12 },
  { arbitrary: fc.array(cell, { maxLength: 5 }), weight: 1 },
);
const top = fc.constantFrom(
  "a,b,c\n",
  "a,b,c\n",
  "a,b,c\n",
  "c,B,a\r\n",
  "\ufeffa,b,c\n",
  "Title\n\na,b,c\n",
  "Key:,1\n\na,b,c\n",
  "a, b, c\n",
  "a,b,d\n",
  "a,b,a\n",
  "a,b\n",
);
const tail = fc.constantFrom("", "\n", "\n", "\r\n\n", '\n"open', '\n"x"y,1,2\n', "\n#c\n", "\nTotal,3,\n,,\n");

export const file = fc
  .tuple(
    top,
    fc.array(row, { maxLength: 14 }),
    tail,
    fc.constantFrom(",", ",", ";", "\t"),
    fc.constantFrom("utf8", "utf8", "latin1", "utf16le"),
  )
  .map(([first, rows, last, mark, encoding]) => ({ text: (first + rows.join("\n") + last).replaceAll(",", mark), encoding }));

const some = (fields) => fc.record(fields, { requiredKeys: [] });
const rarely = (arbitrary) => fc.oneof({ arbitrary: fc.constant(undefined), weight: 3 }, { arbitrary, weight: 1 });

const FIRST_INPUT_OPTIONS = {
  trim: fc.boolean(),
  header: rarely(fc.constant(false)),
  comment: fc.constant("#"),
  relaxQuotes: fc.boolean(),
  skipRows: fc.nat(2),
  maxRows: fc.nat(9),
  emptyRows: fc.constant("keep"),
  shortRows: fc.constant("error"),
  longRows: fc.constant("truncate"),
};

const optionsWith = (input) =>
  some({
    startIndex: fc.nat(2),
    disableAsserts: fc.boolean(),
    maxRejects: fc.nat(4),
    input: some(input),
    output: some({
      format: fc.constantFrom("csv", "json", "ndjson"),
      quoting: fc.constantFrom("minimal", "all"),
      newline: fc.constant("crlf"),
      finalNewline: fc.boolean(),
      encoding: fc.constantFrom("utf-8", "windows-1252"),
      escapeFormulas: rarely(fc.constant(true)),
    }),
  });

export const firstOptions = optionsWith(FIRST_INPUT_OPTIONS);
export const secondOptions = optionsWith({
  ...FIRST_INPUT_OPTIONS,
  skipFooter: rarely(fc.nat(2)),
  stopAt: rarely(fc.constant("^Total")),
  nullValues: rarely(fc.constant(["NULL"])),
  excelText: rarely(fc.constant(true)),
  backslashEscapes: rarely(fc.constant(true)),
});
