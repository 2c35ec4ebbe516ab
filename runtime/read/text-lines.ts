import { encode, isLineEnd, nextLine, SPACE } from "../base/bytes.js";
import type { Dialect } from "../contracts/rows.js";
import type { Heap } from "../memory/heap.js";
import { rowTexts } from "../memory/text.js";
import { ScalarScanner, type ScannedRow } from "./scalar-scanner.js";
import { type Line, TopLines } from "./top-lines.js";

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

/** The top lines of a text, as one dialect reads them. */
export class TextLines extends TopLines {
  private readonly request: LinesRequest;
  private readonly scanner: ScalarScanner;
  private readonly marks: readonly number[];
  private offset: number;

  constructor(request: LinesRequest) {
    super(request.dialect);
    this.request = request;
    this.scanner = new ScalarScanner(request.heap, request.dialect);
    this.marks = [SPACE, ...request.delimiters.filter(({ length }) => length === 1).map((mark) => encode(mark)[0]!)];
    this.offset = request.offset;
  }

  protected readNext(): boolean {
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
    if (row && !row.isEmpty && !row.isComment) this.addScanned(row);
    else if (!row?.isComment) this.addEmpty(1);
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

  private addScanned({ row, count, badCell, dialect = this.dialect, isOpen = false }: ScannedLine): void {
    const cells = rowTexts(this.request.heap, row, count);
    const isSound = !isOpen && badCell === undefined && !cells.some((cell) => FOREIGN_QUOTE.test(cell));
    this.add({ offset: this.offset, dialect, cells, isSound, isOpen });
  }
}
