import { countLines, isLineEnd, nextLine } from "../base/bytes.js";
import { type Dialect, TOP_LINES } from "../contracts/rows.js";
import type { Heap } from "../memory/heap.js";
import { rowTexts } from "../memory/text.js";
import { ScalarScanner, type ScannedRow } from "./scalar-scanner.js";

/** Rows are compared no further below a line than this. */
const NEARBY_LINES = 20;
const ROWS_COMPARED = 5;

/** One line as one dialect reads it. */
export interface Reading extends ScannedRow {
  readonly start: number;
  readonly dialect: Dialect;
  readonly cells: readonly string[];
}

export interface Stretch {
  readonly start: number;
  readonly end: number;
  /** No more text will follow. */
  readonly isFinal: boolean;
  /** What follows cannot be read. */
  readonly isCut: boolean;
}

const hasText = ({ isEmpty, isComment }: Reading): boolean => !isEmpty && !isComment;
const isSound = ({ badCell }: Reading): boolean => badCell === undefined;

/** A quoted cell, whichever of the usual delimiters stand around it. */
const QUOTED_CELL = /(?<=^|[,;\t|] ?)"[^"]*(?:""[^"]*)*"(?= *(?:[,;\t|\r\n]|$))/g;

/** Reads the top of an input on trial, no further than it is asked to, and notes whether the text ran out first. */
export class TopLines {
  needsMore = false;
  private readonly heap: Heap;
  private readonly stretch: Stretch;

  constructor(heap: Heap, stretch: Stretch) {
    this.heap = heap;
    this.stretch = stretch;
  }

  /** Where the next physical line begins, or 0 if this one does not end. */
  after(start: number): number {
    return this.reached(nextLine(this.heap.bytes, start, this.stretch.end));
  }

  textOf(start: number): string {
    return this.heap.read(start, this.after(start) || start);
  }

  /** Each line from `first` on that may be the header, as every dialect reads it. */
  *candidates(first: number, dialects: readonly Dialect[], mayBePadded: boolean): Generator<Reading[]> {
    let counted = 0;
    for (let start = first; start !== 0 && !this.needsMore && counted <= TOP_LINES; ) {
      if (counted === 0) start = this.pastLineEnds(start);
      const readings = this.outsideQuotes(dialects.flatMap((dialect) => this.readAnyhow(start, dialect, mayBePadded) ?? []));
      const isCandidate = readings.length > 0 && readings.every(hasText);
      if (isCandidate) yield readings;
      // Comments never count, and empty lines only below the first text.
      if (isCandidate || (counted > 0 && !readings.some(({ isComment }) => isComment))) counted++;
      // A title may be a quoted cell of several lines.
      start = readings.find(isSound)?.next ?? this.after(start);
    }
  }

  /** For a look ahead that can do without text which is never to be read. */
  asFarAsThere<Result>(look: () => Result): Result {
    const { needsMore } = this;
    const result = look();
    if (this.stretch.isCut) this.needsMore = needsMore;
    return result;
  }

  rowsAfter({ next, dialect }: Pick<Reading, "next" | "dialect">, most = ROWS_COMPARED): Reading[] {
    const rows: Reading[] = [];
    for (let row = this.read(next, dialect); row; row = this.read(row.next, dialect)) {
      if (hasText(row)) rows.push(row);
      if (rows.length === most || countLines(this.heap.bytes, next, row.start) > NEARBY_LINES) break;
    }
    return rows;
  }

  /** Of several ways to split one line, the one that gives most cells and that the next rows agree with. */
  choose(readings: readonly Reading[], expectedWidth?: number): Reading {
    const split = readings.filter(({ cells }) => cells.length > 1);
    if (split.length < 2) return split[0] ?? readings[0]!;
    const scores = split.map((reading) => this.score(reading, expectedWidth));
    return split[scores.lastIndexOf(Math.max(...scores))]!;
  }

  /** There may be any number of empty lines above the first text, and every dialect reads them alike. */
  private pastLineEnds(start: number): number {
    const { bytes } = this.heap;
    let at = start;
    while (at < this.stretch.end && isLineEnd(bytes[at]!)) at++;
    return at;
  }

  /** Leaves out the readings whose delimiter stands only inside quoted cells. */
  private outsideQuotes(readings: Reading[]): Reading[] {
    if (readings.length < 2 || readings[0]!.dialect.quote !== '"') return readings;
    const bare = this.heap.read(readings[0]!.start, Math.max(...readings.map(({ next }) => next))).replace(QUOTED_CELL, "");
    const firstLine = /^[^\r\n]*/.exec(bare)![0];
    const kept = readings.filter(({ cells, dialect }) => cells.length === 1 || firstLine.includes(dialect.delimiter));
    return kept.length > 0 ? kept : readings;
  }

  /** The expected width counts most, then the agreement of the next rows, and then the number of cells. */
  private score(reading: Reading, expectedWidth: number | undefined): number {
    const { cells, dialect } = reading;
    const rows = [reading, ...this.rowsAfter(reading)];
    const agree = rows.filter((row) => row.cells.length === cells.length && isSound(row)).length * 2 > rows.length;
    const splitsNumbers = dialect.delimiter === "," && !/\D,|,\D/.test(cells.join(","));
    return (cells.length === expectedWidth ? 4 : 0) + (agree ? 2 : 0) + (splitsNumbers ? 0 : 1 - 1 / cells.length);
  }

  private readAnyhow(start: number, dialect: Dialect, mayBePadded: boolean): Reading | undefined {
    const padded = mayBePadded ? this.read(start, { ...dialect, padded: true }) : undefined;
    const reading = padded?.hasPaddedCell && !padded.hasUnpaddedCell ? padded : this.read(start, dialect);
    if (reading) return reading;
    // A line whose quote never closes may be a title. If it is the header, the reader reports the quote.
    const unquoted = this.read(start, { ...dialect, quote: "" });
    return unquoted && { ...unquoted, dialect, badCell: 0 };
  }

  private read(start: number, dialect: Dialect): Reading | undefined {
    const scanned = new ScalarScanner(this.heap, dialect).readRow(start, this.stretch.end);
    if (this.reached(scanned.next) === 0) return undefined;
    return Object.assign(scanned, { start, dialect, cells: rowTexts(this.heap, scanned.row, scanned.count) });
  }

  private reached(next: number): number {
    if (next === 0 && !this.stretch.isFinal) this.needsMore = true;
    return next;
  }
}
