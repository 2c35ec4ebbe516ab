import { countLines, encode, isLineEnd, NOT_UTF8, nextLine, SPACE, TAB } from "../bytes.js";
import type { Heap, Value } from "../memory/heap.js";
import { BAD_QUOTE, COMMENT, type Dialect, EMPTY_ROW, MOST_COLUMNS, PADDED_CELL, UNPADDED_CELL } from "./rows.js";

export interface ScannedRow {
  /** Where the next row begins, or 0 if this one does not end yet. */
  readonly next: number;
  readonly lines: number;
  readonly row: Value;
  readonly count: number;
  readonly flags: number;
  /** The first cell with text after its closing quote. */
  readonly badCell: number;
  /** In a row that does not end: where its open quote is, or 0. */
  readonly openQuote: number;
}

/** The byte at `end` must be readable, in case a CR precedes it. */
export type ScanRow = (start: number, end: number) => ScannedRow;

/** Reads one row at a time, in any dialect, and never changes the input. It defines what the SIMD scanner must find. */
export const scalarScanner = (heap: Heap, dialect: Dialect): ScanRow => {
  const { trim, padded, ownCells = 0 } = dialect;
  const mark = (text: string | undefined): Uint8Array => (text ? encode(text) : Uint8Array.of(NOT_UTF8));
  const delimiter = mark(dialect.delimiter);
  const quote = mark(dialect.quote);
  const escapeMark = mark(dialect.escape ?? dialect.quote);
  const comment = mark(dialect.comment);
  const delimiterByte = delimiter[0];
  const quoteByte = quote[0];
  const escapeByte = escapeMark[0];
  const bounds: number[] = [];

  const has = (at: number, wanted: Uint8Array): boolean => {
    for (let offset = 0; offset < wanted.length; offset++) if (heap.bytes[at + offset] !== wanted[offset]) return false;
    return true;
  };
  const isSpace = (at: number): boolean => (heap.bytes[at] === SPACE || heap.bytes[at] === TAB) && !has(at, delimiter);
  const skipSpaces = (start: number, end: number): number => {
    let at = start;
    while (at < end && isSpace(at)) at++;
    return at;
  };

  return (start, end) => {
    let at = start;
    let count = 0;
    let lines = 1;
    let badCell = 0;
    let openQuote = 0;
    let flags = has(start, comment) ? COMMENT : EMPTY_ROW;
    while (flags !== COMMENT) {
      const { bytes } = heap;
      const from = at;
      if (trim || (padded && count)) at = skipSpaces(at, end);
      const opening = at;
      /** The starts and ends of the escapes to leave out. */
      let cuts: number[] | undefined;
      if (at < end && has(at, quote)) {
        for (at += quote.length; at < end; ) {
          while (at < end && bytes[at] !== quoteByte && bytes[at] !== escapeByte) at++;
          const isQuote = has(at, quote);
          const lead = isQuote ? quote : escapeMark;
          const after = at + lead.length;
          const escaped = has(at, lead) && (has(after, quote) ? quote : has(after, lead) && lead);
          if (escaped) {
            cuts ??= [];
            cuts.push(at, after);
            at = after + escaped.length;
          } else if (isQuote) break;
          else at++;
        }
        if (at >= end) openQuote = opening;
        lines += countLines(bytes, opening, Math.min(at, end));
        at += quote.length;
      }
      const tail = at;
      while (at < end && !isLineEnd(bytes[at]) && !(bytes[at] === delimiterByte && has(at, delimiter))) at++;
      if (at >= end) break;

      const isQuoted = tail > opening;
      const hasTail = skipSpaces(tail, at) < at;
      const isSound = isQuoted && !hasTail;
      let first = isSound ? opening + quote.length : opening;
      let last = isSound ? tail - quote.length : at;
      while (trim && last > tail && isSpace(last - 1)) last--;
      if (isQuoted || hasTail) flags &= ~EMPTY_ROW;
      if (padded && count && at > from) flags |= opening > from ? PADDED_CELL : UNPADDED_CELL;
      if (isQuoted && hasTail && !(flags & BAD_QUOTE)) {
        flags |= BAD_QUOTE;
        badCell = count;
      }
      if (cuts) {
        heap.open();
        for (let cut = 0; cut <= cuts.length; cut += 2) heap.append(cut ? cuts[cut - 1]! : first, cuts[cut] ?? last);
        const value = heap.close();
        first = heap.words[value]!;
        last = heap.words[value + 1]!;
      }
      // Counting stops a little past the limit, which is enough to refuse the row.
      if (count < MOST_COLUMNS + 4) {
        bounds[2 * count] = first;
        bounds[2 * count++ + 1] = last;
      }
      if (isLineEnd(heap.bytes[at])) break;
      at += delimiter.length;
    }
    const row = heap.spans(count);
    for (let word = 0; word < 2 * count; word++) heap.words[row + word] = bounds[word]!;
    const own = count > ownCells ? ownCells : 0;
    const next = nextLine(heap.bytes, at, end);
    return { next, lines, row: row + 2 * own, count: count - own, flags, badCell: Math.max(0, badCell - own), openQuote };
  };
};
