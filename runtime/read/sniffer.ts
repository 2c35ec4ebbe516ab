import { indexNames } from "../bind/names.js";
import { countLines, nextLine } from "../bytes.js";
import type { Heap } from "../memory/heap.js";
import { rowTexts } from "../memory/text.js";
import type { InputSettings } from "../options.js";
import type { Rules } from "../program.js";
import { BAD_QUOTE, COMMENT, type Dialect, EMPTY_ROW, PADDED_CELL, UNPADDED_CELL } from "./rows.js";
import { type ScannedRow, scalarScanner } from "./scalar-scanner.js";
import { REJECTS_HEADER } from "./signature.js";

const TOP_LINES = 20;
const ROWS_COMPARED = 5;

export interface Expectations {
  /** The columns that the header must have. */
  readonly needed: readonly string[];
  readonly rules?: Rules | undefined;
  /** For a header that may have none of them. */
  readonly skipTitles?: ((...top: TopLines) => Reading | undefined) | undefined;
}

/** Where the table begins, or 0 if that is past the end; how it is written; and whether text above it is taken for titles. */
export type Sniffed = readonly [start: number, dialect: Dialect, hasTitles?: boolean];

/** One line as one dialect reads it. */
export interface Reading extends ScannedRow {
  readonly start: number;
  readonly dialect: Dialect;
  readonly cells: readonly string[];
}

/** The lines that may be the header, as each dialect reads them; the best of a line's readings; and a few rows below one. */
export type TopLines = [
  lines: Iterable<Reading[]>,
  choose: (line: readonly Reading[]) => Reading,
  rowsAfter: (header: Reading) => Reading[],
];

const NO_TEXT = EMPTY_ROW | COMMENT;

/**
 * Finds the header and the dialect. It reads no further than it must, and is started again if the bytes run out first,
 * so its answer depends on the text and never on where a chunk ends. Nothing means that it needs more, which `isFinal` rules out.
 */
export const sniff = (
  heap: Heap,
  settings: InputSettings,
  expected: Expectations,
  top: number,
  end: number,
  isFinal: boolean,
): Sniffed | undefined => {
  const { header: hasHeader, skipLines, quote, escape: escapeMark, comment, trim } = settings;
  const { needed } = expected;
  const searches = hasHeader && skipLines === undefined;

  let needsMore = false;

  const reached = (next: number): number => {
    needsMore ||= !next && !isFinal;
    return next;
  };
  const after = (start: number): number => reached(nextLine(heap.bytes, start, end));
  const textOf = (start: number): string => heap.read(start, after(start) || start);

  const read = (start: number, dialect: Dialect): Reading | undefined => {
    const scanned = scalarScanner(heap, dialect)(start, end);
    return reached(scanned.next) ? { ...scanned, start, dialect, cells: rowTexts(heap, scanned.row, scanned.count) } : undefined;
  };

  const readAnyhow = (start: number, dialect: Dialect): Reading[] => {
    const padded = !expected.rules?.exact && hasHeader && read(start, { ...dialect, padded: true });
    const reading = padded && padded.flags & PADDED_CELL && !(padded.flags & UNPADDED_CELL) ? padded : read(start, dialect);
    if (reading) return [reading];
    // A line whose quote never closes may be a title. If it is the header, the reader reports the quote.
    const unquoted = read(start, { ...dialect, quote: "" });
    return unquoted ? [{ ...unquoted, dialect, flags: unquoted.flags | BAD_QUOTE }] : [];
  };

  const rowsAfter = ({ next, dialect }: Reading): Reading[] => {
    const rows: Reading[] = [];
    for (let row = read(next, dialect); row; row = read(row.next, dialect)) {
      if (!(row.flags & NO_TEXT)) rows.push(row);
      if (rows.length === ROWS_COMPARED || countLines(heap.bytes, next, row.start) > TOP_LINES) break;
    }
    return rows;
  };

  /** Of several ways to split one line, the one that gives most cells and that the next rows agree with. */
  const choose = (readings: readonly Reading[]): Reading => {
    const split = readings.filter(({ cells }) => cells.length > 1);
    if (split.length < 2) return split[0] ?? readings[0]!;
    const scores = split.map((reading) => {
      const { cells, dialect } = reading;
      const rows = [reading, ...rowsAfter(reading)];
      const agree = rows.filter((row) => row.cells.length === cells.length && !(row.flags & BAD_QUOTE)).length * 2 > rows.length;
      const splitsNumbers = dialect.delimiter === "," && !/\D,|,\D/.test(cells.join(","));
      const fits = !hasHeader && cells.length === settings.columns?.length;
      return (fits ? 4 : 0) + (agree ? 2 : 0) + (splitsNumbers ? 0 : 1 - 1 / cells.length);
    });
    return split[scores.lastIndexOf(Math.max(...scores))]!;
  };

  const separator = /^"?sep=([^\r\n])"?\1*[\r\n]/i.exec(textOf(top))?.[1];
  const belowSeparator = separator ? after(top) : top;
  const rejectsDelimiter = REJECTS_HEADER.exec(textOf(belowSeparator))?.[1];
  if (rejectsDelimiter) return [belowSeparator, { delimiter: rejectsDelimiter, quote: '"', ownCells: 3 }];

  const named = settings.delimiter ?? (!expected.rules?.exact && separator);
  const dialects = (named ? [named] : [...",;\t|"].filter((mark) => mark !== quote && mark !== escapeMark)).map(
    (delimiter): Dialect => ({ delimiter, quote, escape: escapeMark, comment, trim }),
  );
  let first = top;
  for (let left = skipLines || (!expected.rules?.exact && separator ? 1 : 0); first && left > 0; left--) first = after(first);

  /** Each of the top lines that holds text, as every dialect reads it. */
  function* topLines(): Generator<Reading[]> {
    for (let start = first, counted = 0; start && !needsMore && counted < TOP_LINES; ) {
      const readings = dialects.flatMap((dialect) => readAnyhow(start, dialect));
      const hasText = readings.length && readings.every(({ flags }) => !(flags & NO_TEXT));
      if (hasText) yield readings;
      if (hasText || (counted && !readings.some(({ flags }) => flags & COMMENT))) counted++;
      // A title may be a quoted cell of several lines.
      start = readings.find(({ flags }) => !(flags & BAD_QUOTE))?.next ?? after(start);
    }
  }

  // The header is the first line with every needed name; failing that the best one, so that the error names what it lacks.
  let firstLine: Reading[] | undefined;
  let best: Reading[] | undefined;
  let most = 0;
  for (const line of topLines()) {
    const found = line.map(({ cells }) => {
      const find = indexNames(cells, () => !expected.rules?.exact);
      return needed.filter((name) => hasHeader && find(name).length).length;
    });
    firstLine ??= line;
    if (Math.max(...found) > most) {
      most = Math.max(...found);
      best = line.filter((_, index) => found[index] === most);
    }
    if (most === needed.length || !searches) break;
  }
  const header =
    expected.skipTitles && !best && searches
      ? expected.skipTitles(topLines(), choose, rowsAfter)
      : firstLine && choose(best ?? firstLine);
  if (needsMore) return undefined;
  return header ? [header.start, header.dialect, header.start > firstLine![0]!.start] : [first, dialects[0]!];
};
