// What can be wrong with an input's bytes and rows, and what is guessed about them.

import { counted, show } from "../../base/show.js";
import { type Advice, ANY_VALUE, Fault, type OptionName } from "../fault.js";
import { QUOTES_ARE_TEXT } from "./layout.js";

export function guess(cause: string, option: OptionName): Fault {
  return new Fault({ code: "detected", cause, advice: [{ set: { [option]: ANY_VALUE }, purpose: "if that is wrong" }] });
}

export function guessedDelimiter(delimiter: string): Fault {
  return guess(`the delimiter is ${show(delimiter)}`, "input.delimiter");
}

export function guessedHeaderLine(): Fault {
  return guess("this line is the header, and the text above it is left out", "input.skipLines");
}

export function guessedFirstRow(): Fault {
  return guess("the table begins on this line, and the text above it is left out", "input.skipLines");
}

export function guessedPadding(): Fault {
  return new Fault({ code: "detected", cause: "spaces after delimiters are taken as padding" });
}

export function readingRejects(): Fault {
  return new Fault({ code: "detected", cause: "this is a file of rejected rows, so its first three columns are left out" });
}

export function filledFromBadCell({ value, advice, place }: Fault): Fault {
  const cause = `the cell is blank, and would be filled with ${show(value ?? "")} from line ${place.line}`;
  return new Fault({ code: "group-rejected", cause, value, wanted: String(place.line), advice, place: { column: place.column } });
}

export function oldWorkbook(): Fault {
  const cause = "this is an old workbook (.xls), or one with a password";
  return new Fault({ code: "not-csv", cause, advice: ["Open it in a spreadsheet program, and save the sheet as CSV."] });
}

export function otherFormat(name: string): Fault {
  return new Fault({ code: "not-csv", cause: `this is ${name}`, wanted: name, advice: ["Ask for the table as a CSV file."] });
}

export function stillPacked(): Fault {
  return new Fault({ code: "not-csv", cause: "this is gzip data", advice: ["Unpack it first."] });
}

export function damagedGzip(detail: string): Fault {
  return new Fault({ code: "bad-gzip", cause: `the gzip data is cut short or damaged: ${detail}` });
}

export function emptyInput(skippedLines: number): Fault {
  const cause = skippedLines > 0 ? `the input is empty after the ${counted(skippedLines, "line")} to skip` : "the input is empty";
  return new Fault({ code: "empty-input", cause });
}

const ALLOW_LARGER: Advice = { set: { "input.maxRecordSize": ANY_VALUE }, purpose: "to allow more" };

export function rowTooLarge(limit: number, hasOpenQuote: boolean): Fault {
  return new Fault({
    code: "record-too-large",
    cause: `the row that begins here is over ${limit} bytes`,
    advice: [hasOpenQuote ? "If a quote was left open by mistake, close the quote." : undefined, ALLOW_LARGER],
  });
}

export function skippedLinesTooLarge(): Fault {
  return new Fault({ code: "record-too-large", cause: "the lines to skip are larger than a row may be", advice: [ALLOW_LARGER] });
}

export function tooManyColumns(limit: number): Fault {
  return new Fault({ code: "too-many-columns", cause: `the row has more than ${limit} columns` });
}

export function unclosedQuote(): Fault {
  return new Fault({
    code: "unclosed-quote",
    cause: "a quote opens here and never closes",
    advice: [QUOTES_ARE_TEXT],
  });
}

export function lastLineEscaped(): Fault {
  const cause = "the row that begins here ends in a backslash, with nothing after it";
  return new Fault({ code: "unclosed-quote", cause, advice: ["Check that the file is complete."] });
}

export function textAfterQuote(value: string): Fault {
  return new Fault({
    code: "bad-quote",
    value,
    cause: `text follows the closing quote in ${show(value)}`,
    advice: [
      value.includes('\\"')
        ? { set: { "input.escape": "\\" }, purpose: "if a backslash stands before each inner quote" }
        : undefined,
      // A stray quote may have swallowed rows, which must not be kept as one cell.
      /[\r\n]/.test(value) ? QUOTES_ARE_TEXT : { set: { "input.relaxQuotes": true }, purpose: "to keep the cell as it is written" },
      "If it is a mistake in the file, double the quotes inside the cell.",
    ],
  });
}

/** `instead` takes the place of truncating, where that would hide the cause or drop much of the row. */
export function longRow(
  count: number,
  width: number,
  value: string,
  instead: readonly Advice[] | undefined,
  isText: boolean,
): Fault {
  const quote = isText ? "If a cell holds the delimiter, put it in quotes." : "Give the column a name in the header.";
  return new Fault({
    code: "long-row",
    value,
    cause: `the row has ${counted(count, "cell")}, not ${width}, ending in ${show(value)}`,
    advice: instead ? [...instead, quote] : [quote, { set: { "input.longRows": "truncate" }, purpose: "to drop the extra cells" }],
  });
}

/** The advice for a short row depends on whether it is refused or padded. */
function lacking(cause: string, isRefused: boolean): Fault {
  const advice: Advice = isRefused
    ? { set: { "input.shortRows": "pad" }, purpose: "to fill such rows with empty cells" }
    : { set: { "input.shortRows": "error" }, purpose: "to refuse such rows" };
  return new Fault({ code: "short-row", cause: isRefused ? cause : `${cause}, so it is padded`, advice: [advice] });
}

export function shortRow(count: number, width: number, isRefused: boolean): Fault {
  return lacking(`the row has ${counted(count, "cell")}, not ${width}`, isRefused);
}

export function recordLacksKey(isRefused: boolean): Fault {
  return lacking("the record lacks this key", isRefused);
}

export function notRecord(kind: string): Fault {
  return new Fault({ code: "bad-record", cause: `a record must be an object, not ${kind}` });
}

export function notCells(): Fault {
  return new Fault({ code: "bad-record", cause: "the first row is an array of cells, so every row must be one" });
}

export function badRecordValue(): Fault {
  return new Fault({
    code: "bad-record",
    cause:
      "a record's value must be text, a number other than NaN, a boolean, a valid date, null, or an object with its own toString or toJSON",
  });
}
