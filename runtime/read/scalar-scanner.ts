import { CR, countLines, encode, isLineEnd, LF, NOT_UTF8, nextLine, SPACE, startsWith, TAB } from "../bytes.js";
import type { Heap, Value } from "../memory/heap.js";
import { BAD_QUOTE, COMMENT, type Dialect, EMPTY_ROW, MOST_COLUMNS } from "./rows.js";

const INCOMPLETE = -1;

function mark(text: string | undefined): Uint8Array {
  return text ? encode(text) : Uint8Array.of(NOT_UTF8);
}

/** Reads one row at a time, in any dialect, and never changes the input. It defines what the SIMD scanner must find. */
export class ScalarScanner {
  // What the last `scan` found.
  row: Value = 0;
  count = 0;
  flags = 0;
  lines = 0;
  next = 0;
  /** Under `padded`: the cells after the first that began with a space, and the filled ones that did not. */
  paddedCells = 0;
  unpaddedCells = 0;
  /** The first cell with text after its closing quote. */
  badCell = 0;
  /** After an incomplete row: where its open quote is, or -1. */
  openQuote = -1;

  private readonly heap: Heap;
  private readonly dialect: Dialect;
  private readonly delimiter: Uint8Array;
  private readonly quote: Uint8Array;
  private readonly escape: Uint8Array;
  private readonly comment: Uint8Array;
  private readonly bounds: number[] = [];

  constructor(heap: Heap, dialect: Dialect) {
    this.heap = heap;
    this.dialect = dialect;
    this.delimiter = mark(dialect.delimiter);
    this.quote = mark(dialect.quote);
    this.escape = mark(dialect.escape === dialect.quote ? undefined : dialect.escape);
    this.comment = mark(dialect.comment);
  }

  /** False if no row ends before `end`. The byte at `end` must be readable, in case a CR precedes it. */
  scan(start: number, end: number): boolean {
    this.count = this.paddedCells = this.unpaddedCells = 0;
    this.lines = 1;
    this.openQuote = -1;
    this.flags = EMPTY_ROW;
    let at = start;
    if (startsWith(this.heap.bytes, at, this.comment)) this.flags = COMMENT;
    else {
      at = this.scanCell(at, end);
      while (at !== INCOMPLETE && !isLineEnd(this.heap.bytes[at])) at = this.scanCell(at + this.delimiter.length, end);
      if (at === INCOMPLETE) return false;
    }
    this.next = nextLine(this.heap.bytes, at, end);
    if (this.next === INCOMPLETE) return false;
    this.row = this.heap.spans(this.count);
    const { words } = this.heap;
    for (let word = 0; word < 2 * this.count; word++) words[this.row + word] = this.bounds[word]!;
    return true;
  }

  /** Returns where the cell's delimiter or line end is. */
  private scanCell(from: number, end: number): number {
    const { trim, padded } = this.dialect;
    const { bytes } = this.heap;
    const start = trim || (padded && this.count > 0) ? this.skipSpaces(from, end) : from;
    const quoted = start < end && startsWith(bytes, start, this.quote);
    const stop = quoted ? start : this.findSeparator(start, end);
    if (padded && this.count > 0) {
      if (start > from) this.paddedCells++;
      else if (quoted || stop > start) this.unpaddedCells++;
    }
    if (quoted) return this.scanQuoted(start, end);
    if (stop === INCOMPLETE) return INCOMPLETE;
    if (this.flags & EMPTY_ROW && this.skipSpaces(start, stop) < stop) this.flags &= ~EMPTY_ROW;
    this.addCell(start, this.trimmedEnd(start, stop));
    return stop;
  }

  private scanQuoted(opening: number, end: number): number {
    const { heap, quote, escape: escapeMark } = this;
    const { bytes } = heap;
    const start = opening + quote.length;
    /** The starts and ends of the escapes to leave out. */
    const cuts: number[] = [];
    let at = start;
    let sawLineEnd = false;
    for (; at < end; at++) {
      const byte = bytes[at];
      if (byte === LF || byte === CR) sawLineEnd = true;
      if (byte !== quote[0] && byte !== escapeMark[0]) continue;
      const isQuote = startsWith(bytes, at, quote);
      if (!isQuote && !startsWith(bytes, at, escapeMark)) continue;
      const after = at + (isQuote ? quote : escapeMark).length;
      const escaped = startsWith(bytes, after, quote)
        ? quote
        : !isQuote && startsWith(bytes, after, escapeMark)
          ? escapeMark
          : undefined;
      if (escaped) {
        cuts.push(at, after);
        at = after + escaped.length - 1;
      } else if (isQuote) break;
    }
    if (at >= end) {
      this.openQuote = opening;
      return INCOMPLETE;
    }
    const stop = this.findSeparator(at + quote.length, end);
    if (stop === INCOMPLETE) return INCOMPLETE;
    if (sawLineEnd) this.lines += countLines(bytes, start, at);
    this.flags &= ~EMPTY_ROW;
    if (this.skipSpaces(at + quote.length, stop) === stop) this.addCutCell(start, at, cuts);
    else {
      if (!(this.flags & BAD_QUOTE)) this.badCell = this.count;
      this.flags |= BAD_QUOTE;
      this.addCutCell(opening, this.trimmedEnd(at, stop), cuts);
    }
    return stop;
  }

  private findSeparator(start: number, end: number): number {
    const { bytes } = this.heap;
    const first = this.delimiter[0];
    for (let at = start; at < end; at++) {
      const byte = bytes[at];
      if (byte === LF || byte === CR || (byte === first && startsWith(bytes, at, this.delimiter))) return at;
    }
    return INCOMPLETE;
  }

  private skipSpaces(start: number, end: number): number {
    const { bytes } = this.heap;
    let at = start;
    while (at < end && (bytes[at] === SPACE || bytes[at] === TAB) && !startsWith(bytes, at, this.delimiter)) at++;
    return at;
  }

  private trimmedEnd(start: number, end: number): number {
    const { bytes } = this.heap;
    let at = end;
    while (this.dialect.trim && at > start && (bytes[at - 1] === SPACE || bytes[at - 1] === TAB)) at--;
    return at;
  }

  private addCutCell(start: number, end: number, cuts: readonly number[]): void {
    const { heap } = this;
    if (cuts.length === 0) {
      this.addCell(start, end);
      return;
    }
    heap.open();
    for (let cut = 0; cut <= cuts.length; cut += 2) heap.append(cut === 0 ? start : cuts[cut - 1]!, cuts[cut] ?? end);
    const value = heap.close();
    this.addCell(heap.words[value]!, heap.words[value + 1]!);
  }

  /** Stops counting a little past the limit, which is enough to refuse the row. */
  private addCell(start: number, end: number): void {
    if (this.count > MOST_COLUMNS + 3) return;
    this.bounds[2 * this.count] = start;
    this.bounds[2 * this.count++ + 1] = end;
  }
}
