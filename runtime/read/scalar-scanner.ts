import { BACKSLASH, CR, countLines, encode, isLineEnd, LF, NOT_UTF8, nextLine, SPACE, TAB } from "../base/bytes.js";
import { type Dialect, EMPTY_ROW, MAY_HOLD_ROWS, MOST_COLUMNS, NO_FLAGS } from "../contracts/rows.js";
import { ABSENT, type Heap, type Value } from "../memory/heap.js";
import { escapeLength, unescapeCell } from "./backslashes.js";
import { unwrapExcelText } from "./excel-text.js";
import type { PendingText } from "./pending-text.js";
import type { RowTaker, Scanner } from "./scanner.js";

const BYTE_ORDER_MARK = /* @__PURE__ */ Uint8Array.of(0xef, 0xbb, 0xbf);
const EXCEL_OPENING = /* @__PURE__ */ encode('="');

export interface ScannedRow {
  /** Where the next row begins, or 0 if this one does not end yet. */
  next: number;
  lines: number;
  row: Value;
  count: number;
  isComment: boolean;
  /** It has only delimiters and spaces. */
  isEmpty: boolean;
  /** The first cell with text after its closing quote, if there is one. */
  badCell: number | undefined;
  /** In a row that does not end: where its open quote is, if it has one. */
  openQuote: number | undefined;
  /** Under `padded`: whether a cell after the first began with a space, and whether a filled one did not. */
  hasPaddedCell: boolean;
  hasUnpaddedCell: boolean;
}

function markOf(text: string | undefined): Uint8Array {
  return text ? encode(text) : Uint8Array.of(NOT_UTF8);
}

/** Reads one row at a time, in any dialect, and never changes the input. It defines what the SIMD scanner must find. */
export class ScalarScanner implements Scanner {
  private readonly heap: Heap;
  private readonly dialect: Dialect;
  private readonly delimiter: Uint8Array;
  private readonly quote: Uint8Array;
  private readonly escape: Uint8Array;
  private readonly comment: Uint8Array;
  /** The starts and ends of the current row's cells. */
  private readonly bounds: number[] = [];
  /** The starts and ends of the escapes to leave out of the current cell. */
  private readonly cuts: number[] = [];

  constructor(heap: Heap, dialect: Dialect) {
    this.heap = heap;
    this.dialect = dialect;
    this.delimiter = markOf(dialect.delimiter);
    this.quote = markOf(dialect.quote);
    this.escape = markOf(dialect.escape ?? dialect.quote);
    this.comment = markOf(dialect.comment);
  }

  scan(text: PendingText, end: number, gate: RowTaker): boolean {
    const { next, lines, row, count, isComment, isEmpty, badCell } = this.readRow(text.start, end);
    if (next === 0) return false;
    const fault = badCell === undefined ? undefined : gate.quoteFault(row, badCell);
    const flags = (isEmpty ? EMPTY_ROW : NO_FLAGS) | (lines > 1 ? MAY_HOLD_ROWS : NO_FLAGS);
    if (!isComment) gate.take(row, count, text.line, flags, fault);
    text.advance(next, lines);
    return true;
  }

  /** The byte at `end` must be readable, in case a CR precedes it. */
  readRow(start: number, end: number): ScannedRow {
    const { heap } = this;
    let at = start;
    while (!this.dialect.keepsMarks && at < end && this.has(at, BYTE_ORDER_MARK)) at += BYTE_ORDER_MARK.length;
    const { collapseDelimiters } = this.dialect;
    if (collapseDelimiters && !this.has(at, this.comment)) at = this.skipDelimiters(at, end);
    const scanned: ScannedRow = {
      next: 0,
      lines: 1,
      row: ABSENT,
      count: 0,
      isComment: this.has(at, this.comment),
      isEmpty: true,
      badCell: undefined,
      openQuote: undefined,
      hasPaddedCell: false,
      hasUnpaddedCell: false,
    };
    if (!scanned.isComment) {
      at = this.readCell(scanned, at, end);
      while (at < end && !isLineEnd(heap.bytes[at])) {
        at = collapseDelimiters ? this.skipDelimiters(at, end) : at + this.delimiter.length;
        if (!collapseDelimiters || !this.endsDumpedRow(at, end)) at = this.readCell(scanned, at, end);
      }
    }
    scanned.next = nextLine(heap.bytes, at, end);

    const { ownCells = 0 } = this.dialect;
    const skipped = scanned.count > ownCells ? ownCells : 0;
    scanned.count -= skipped;
    if (scanned.badCell !== undefined) scanned.badCell = Math.max(0, scanned.badCell - skipped);
    scanned.row = heap.spans(scanned.count);
    for (let word = 0; word < 2 * scanned.count; word++) heap.words[scanned.row + word] = this.bounds[2 * skipped + word]!;
    if (scanned.next !== 0) this.interpret(scanned);
    return scanned;
  }

  private interpret({ row, count }: ScannedRow): void {
    const { backslashEscapes, excelText } = this.dialect;
    if (!backslashEscapes && !excelText) return;
    for (let cell = row; cell < row + 2 * count; cell += 2) {
      if (backslashEscapes) unescapeCell(this.heap, cell);
      if (excelText) unwrapExcelText(this.heap, cell);
    }
  }

  /** Adds a cell to the row, and returns where its delimiter or line end is. From `end` on, the cell is not complete. */
  private readCell(scanned: ScannedRow, start: number, end: number): number {
    const { trim, padded, backslashEscapes, excelText } = this.dialect;
    const mayBePadded = padded === true && scanned.count > 0;
    const opening = trim || mayBePadded ? this.skipSpaces(start, end) : start;
    const isQuoted = opening < end && this.has(opening, this.quote);
    const tail = isQuoted ? this.skipQuoted(scanned, opening, end) : opening;
    // A delimiter inside Excel's text is part of it.
    const isFormula = excelText && this.quote[0] === EXCEL_OPENING[1] && this.has(opening, EXCEL_OPENING);
    const rest = isFormula ? this.skipQuoted(scanned, opening + 1, end) : tail;
    const stop = backslashEscapes ? this.findUnescapedStop(scanned, rest, end) : this.findStop(rest, end);
    if (stop >= end) return stop;

    const hasTail = this.skipSpaces(tail, stop) < stop;
    if (isQuoted || hasTail) scanned.isEmpty = false;
    if (isQuoted && hasTail) scanned.badCell ??= scanned.count;
    if (mayBePadded && opening > start) scanned.hasPaddedCell = true;
    else if (mayBePadded && stop > start) scanned.hasUnpaddedCell = true;

    // A cell with text after its closing quote keeps its quotes.
    const isSound = isQuoted && !hasTail;
    const first = isSound ? opening + this.quote.length : opening;
    let last = isSound ? tail - this.quote.length : stop;
    while (trim && last > tail && this.isSpace(last - 1)) last--;
    if (isQuoted && this.cuts.length > 0) this.addWithoutCuts(scanned, first, last);
    else this.add(scanned, first, last);
    return stop;
  }

  /** Notes the escapes and lines of a quoted stretch, and returns where its closing quote ends. */
  private skipQuoted(scanned: ScannedRow, opening: number, end: number): number {
    const { quote, cuts } = this;
    const { bytes } = this.heap;
    const skipped = this.dialect.backslashEscapes ? BACKSLASH : NOT_UTF8;
    if (cuts.length > 0) cuts.length = 0;
    let at = opening + quote.length;
    while (at < end) {
      while (at < end && bytes[at] !== quote[0] && bytes[at] !== this.escape[0] && bytes[at] !== skipped) at++;
      if (bytes[at] === skipped) {
        at += 2;
        continue;
      }
      const isQuote = this.has(at, quote);
      const lead = isQuote ? quote : this.escape;
      const after = at + lead.length;
      const escaped = this.has(after, quote) ? quote : lead;
      if (this.has(at, lead) && this.has(after, escaped)) {
        cuts.push(at, after);
        at = after + escaped.length;
      } else if (isQuote) break;
      else at++;
    }
    if (at >= end) scanned.openQuote = opening;
    scanned.lines += countLines(bytes, opening, Math.min(at, end));
    return at + quote.length;
  }

  private findStop(start: number, end: number): number {
    const { bytes } = this.heap;
    const { delimiter } = this;
    const firstByte = delimiter[0];
    let at = start;
    while (at < end && !isLineEnd(bytes[at]) && !(bytes[at] === firstByte && this.has(at, delimiter))) at++;
    return at;
  }

  private findUnescapedStop(scanned: ScannedRow, start: number, end: number): number {
    const { bytes } = this.heap;
    let at = start;
    while (at < end && !this.endsDumpedRow(at, end) && !this.has(at, this.delimiter)) {
      if (bytes[at] === BACKSLASH && isLineEnd(bytes[at + 1])) scanned.lines++;
      at += bytes[at] === BACKSLASH ? escapeLength(bytes, at) : 1;
    }
    return at;
  }

  /** MySQL does not escape a CR. The last byte of an input is followed by a zero. */
  private endsDumpedRow(at: number, end: number): boolean {
    const { bytes } = this.heap;
    if (bytes[at] !== CR || !this.dialect.keepsReturns) return isLineEnd(bytes[at]);
    return bytes[at + 1] === LF || (at + 1 === end && bytes[end] === 0);
  }

  private add(scanned: ScannedRow, start: number, end: number): void {
    // Counting stops a little past the limit, which is enough to refuse the row.
    if (scanned.count > MOST_COLUMNS + (this.dialect.ownCells ?? 0)) return;
    this.bounds[2 * scanned.count] = start;
    this.bounds[2 * scanned.count + 1] = end;
    scanned.count++;
  }

  private addWithoutCuts(scanned: ScannedRow, start: number, end: number): void {
    const { heap, cuts } = this;
    heap.open();
    for (let cut = 0; cut <= cuts.length; cut += 2) heap.append(cut === 0 ? start : cuts[cut - 1]!, cuts[cut] ?? end);
    const value = heap.close();
    this.add(scanned, heap.words[value]!, heap.words[value + 1]!);
  }

  private has(at: number, mark: Uint8Array): boolean {
    const { bytes } = this.heap;
    for (let offset = 0; offset < mark.length; offset++) if (bytes[at + offset] !== mark[offset]) return false;
    return true;
  }

  private isSpace(at: number): boolean {
    const byte = this.heap.bytes[at];
    return (byte === SPACE || byte === TAB) && !this.has(at, this.delimiter);
  }

  /** Under `trim`, spaces do not interrupt the run. */
  private skipDelimiters(start: number, end: number): number {
    for (let at = start; ; at += this.delimiter.length) {
      if (this.dialect.trim) at = this.skipSpaces(at, end);
      if (at >= end || !this.has(at, this.delimiter)) return at;
    }
  }

  private skipSpaces(start: number, end: number): number {
    let at = start;
    while (at < end && this.isSpace(at)) at++;
    return at;
  }
}
