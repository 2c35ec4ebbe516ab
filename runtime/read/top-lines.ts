import { encode, isLineEnd, nextLine, SPACE } from "../base/bytes.js";
import { type Dialect, TOP_LINES } from "../contracts/rows.js";
import type { Heap } from "../memory/heap.js";
import { rowTexts } from "../memory/text.js";
import { ScalarScanner, type ScannedRow } from "./scalar-scanner.js";
import { isFilled } from "./shapes.js";

/** A line is compared with so many rows below it, and no further down than so many lines. */
const ROWS_COMPARED = 5;
const NEARBY_LINES = 20;

/** A row with text near the top of an input, as one dialect reads it. */
export interface Line {
  /** Where it begins, from the start of the stretch. */
  readonly offset: number;
  /** How many rows stand between the first line and this one, empty ones too. */
  readonly rank: number;
  readonly dialect: Dialect;
  readonly cells: readonly string[];
  /** How many of the cells are not blank. */
  readonly filled: number;
  /** An empty row stands right above it. */
  readonly isSetApart: boolean;
  /** Its quotes make sense. */
  readonly isSound: boolean;
  /** A quote in it never closes, so it is read as if there were none. */
  readonly isOpen: boolean;
}

type ScannedLine = ScannedRow & Partial<Pick<Line, "dialect" | "isOpen">>;

/** The text that has come so far. Its owner moves it on as more comes. */
export interface Stretch {
  start: number;
  end: number;
  /** No more text will follow, or none that can be read. */
  isFinal: boolean;
  /** What follows cannot be read. */
  isCut: boolean;
  /** Someone has asked for more than there is, so their answer does not count. */
  needsMore: boolean;
}

export interface LinesRequest {
  readonly heap: Heap;
  readonly stretch: Stretch;
  readonly offset: number;
  readonly dialect: Dialect;
  /** A line of only these and spaces is empty. */
  readonly delimiters: readonly string[];
  readonly mayBePadded: boolean;
}

/** A quote that opens after another delimiter, which shows that the line was split inside a quoted cell. */
const FOREIGN_QUOTE = /[,;\t|] ?"/;

/** The top lines of an input in one dialect. Each is read once, and only when it is asked for. */
export class TopLines {
  readonly dialect: Dialect;
  private readonly request: LinesRequest;
  private readonly scanner: ScalarScanner;
  private readonly marks: readonly number[];
  private readonly lines: Line[] = [];
  private offset: number;
  private rank = 0;

  constructor(request: LinesRequest) {
    this.request = request;
    this.dialect = request.dialect;
    this.scanner = new ScalarScanner(request.heap, request.dialect);
    this.marks = [SPACE, ...request.delimiters.filter(({ length }) => length === 1).map((mark) => encode(mark)[0]!)];
    this.offset = request.offset;
  }

  /** A line that is near enough to the top to be the header. */
  candidate(index: number): Line | undefined {
    return this.upTo(index, TOP_LINES);
  }

  /** The lines above one that has been asked for. */
  above(index: number): Line[] {
    return this.lines.slice(0, index);
  }

  /** The next few rows below a line. Below -1 are the first ones. */
  below(index: number, most = ROWS_COMPARED): Line[] {
    const lastRank = (this.lines[index]?.rank ?? 0) + NEARBY_LINES;
    this.upTo(index + most, lastRank);
    const rows = this.lines.slice(index + 1, index + 1 + most);
    const end = rows.findIndex(({ rank, isOpen }) => rank > lastRank || isOpen);
    return end < 0 ? rows : rows.slice(0, end);
  }

  private upTo(index: number, lastRank: number): Line | undefined {
    while (this.lines.length <= index && this.rank <= lastRank) if (!this.readNext()) break;
    const line = this.lines[index];
    return line && line.rank <= lastRank ? line : undefined;
  }

  /** Returns whether there was a row. Comments have no rank, and neither have empty rows above the first text. */
  private readNext(): boolean {
    const { heap, stretch } = this.request;
    const start = stretch.start + this.offset;
    let at = start;
    while (at < stretch.end && this.marks.includes(heap.bytes[at]!)) at++;
    const row = isLineEnd(heap.bytes[at]) ? undefined : this.scan(start);
    const next = row ? row.next : nextLine(heap.bytes, at, stretch.end);
    if (next === 0) {
      stretch.needsMore ||= !stretch.isFinal;
      return false;
    }
    if (row && !row.isEmpty && !row.isComment) this.add(row);
    if (this.lines.length > 0 && !row?.isComment) this.rank++;
    this.offset = next - stretch.start;
    return true;
  }

  private scan(start: number): ScannedLine {
    const { heap, stretch, dialect, mayBePadded } = this.request;
    const as = (changes: Partial<Dialect>): ScannedRow =>
      new ScalarScanner(heap, { ...dialect, ...changes }).readRow(start, stretch.end);
    const plain = this.scanner.readRow(start, stretch.end);
    const padded = mayBePadded && plain.count > 1 ? as({ padded: true }) : undefined;
    const row = padded?.hasPaddedCell && !padded.hasUnpaddedCell ? { ...padded, dialect: { ...dialect, padded: true } } : plain;
    // A line whose quote never closes may be a title. If it is the header, the reader reports the quote.
    return row.next === 0 && stretch.isFinal ? { ...as({ quote: "" }), isOpen: true } : row;
  }

  private add({ row, count, badCell, dialect = this.dialect, isOpen = false }: ScannedLine): void {
    const { offset, rank, lines } = this;
    const cells = rowTexts(this.request.heap, row, count);
    const isSetApart = rank > (lines.at(-1)?.rank ?? 0) + 1;
    const isSound = !isOpen && badCell === undefined && !cells.some((cell) => FOREIGN_QUOTE.test(cell));
    lines.push({ offset, rank, dialect, cells, filled: cells.filter(isFilled).length, isSetApart, isSound, isOpen });
  }
}

export const cellsOf = (lines: readonly Line[]): (readonly string[])[] => lines.map(({ cells }) => cells);
