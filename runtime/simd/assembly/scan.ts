import { areBlank, beginAtRowStart, bitsOf, escapedBytes, narrowCells, strayBytes, wholeDelimiters } from "./dialects";
import {
  blockBits,
  byteAt,
  CR,
  EMPTY_ROW,
  firstLane,
  LF,
  lanesOf,
  lineEndLanes,
  MAY_HOLD_ROWS,
  Marks,
  SPACE,
  TAB,
  VERBATIM,
} from "./shared";

/** Whether `split` stopped only because the bytes ran out. */
let ranOut = false;

/** Sets each bit from an opening quote up to its closing one. */
function prefixXor(quotes: u64): u64 {
  let bits = quotes ^ (quotes << 1);
  bits ^= bits << 2;
  bits ^= bits << 4;
  bits ^= bits << 8;
  bits ^= bits << 16;
  return bits ^ (bits << 32);
}

/** Ends one cell at the first of the separators and starts the next. Returns the other separators. */
function splitCell(cell: u32, base: u32, separators: u64): u64 {
  const end = base + u32(ctz(separators));
  store<u32>(cell, end, 4);
  store<u32>(cell, end + 1, 8);
  return separators & (separators - 1);
}

function splitFour(cell: u32, base: u32, separators: u64): u64 {
  return splitCell(cell + 24, base, splitCell(cell + 16, base, splitCell(cell + 8, base, splitCell(cell, base, separators))));
}

/** Takes the escapes out of one quoted cell in place, and counts its line ends. A quote may also escape itself. */
function tidyCell(cell: u32, quote: u32, escapeMark: u32): u32 {
  const end = load<u32>(cell, 4);
  let from = load<u32>(cell);
  let to = from;
  let lines: u32 = 0;
  while (from < end) {
    const block = v128.load(from);
    const plain = min(firstLane(v128.or(lanesOf(block, quote), lanesOf(block, escapeMark))), end - from);
    const taken = i8x16.lt_u(i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15), i8x16.splat(i8(plain)));
    const loneCrs = v128.andnot(lanesOf(block, CR), lanesOf(v128.load(from, 1), LF));
    lines += popcnt<u32>(i8x16.bitmask(v128.and(v128.or(lanesOf(block, LF), loneCrs), taken)));
    if (plain === 16) {
      v128.store(to, block);
      to += 16;
      from += 16;
      continue;
    }
    // The bytes past the plain ones have not been read yet, or are another cell's.
    v128.store(to, v128.bitselect(block, v128.load(to), taken));
    to += plain;
    from += plain;
    if (from === end) break;
    const next = byteAt(from + 1);
    from += u32(next === quote || next === escapeMark);
    store<u8>(to++, byteAt(from++));
  }
  store<u32>(cell, to, 4);
  return lines;
}

function countBytes(start: u32, end: u32, byte: u32): u32 {
  let count: u32 = 0;
  for (let at = start; at < end; at += 16) count += popcnt<u32>(i8x16.bitmask(lanesOf(v128.load(at), byte)));
  return count;
}

function isEmptyRow(start: u32, end: u32, delimiter: u32): bool {
  for (let at = start; at < end; at++) {
    const byte = byteAt(at);
    if (byte !== delimiter && byte !== SPACE && byte !== TAB) return false;
  }
  return true;
}

/**
 * Finds the cells and row ends, 64 bytes at a time, until a table is full or a quote is stray. Returns where the row table ends.
 * For each row it notes the cell after its last, and how many quotes and quoted line ends there have been.
 * To spare branches it stores more than it has found; what lies past the end of a table is never read.
 */
function split(start: u32, end: u32, dialect: Marks, isPlain: bool, cells: u32, cellLimit: u32, rows: u32, rowLimit: u32): u32 {
  const delimiter = u32(dialect.wholeDelimiter) & 0xff;
  const quote = dialect.quote;
  let row = rows;
  let cell = cells;
  let marksSeen: u32 = 0;
  // What the block before leaves to this one.
  let insideCarry: u64 = 0;
  let separatorCarry: u64 = 1;
  let closeCarry: u64 = 0;
  store<u32>(cells, start);

  for (let base = start; ; base += 64) {
    const a = v128.load(base);
    const b = v128.load(base, 16);
    const c = v128.load(base, 32);
    const d = v128.load(base, 48);
    let rowEnds = blockBits(lineEndLanes(a), lineEndLanes(b), lineEndLanes(c), lineEndLanes(d));
    let separators = blockBits(lanesOf(a, delimiter), lanesOf(b, delimiter), lanesOf(c, delimiter), lanesOf(d, delimiter));
    if (!isPlain && dialect.delimiterLength > 1) separators = wholeDelimiters(base, separators, dialect);
    separators |= rowEnds;
    const hasQuotes = v128.any_true(
      v128.or(v128.or(lanesOf(a, quote), lanesOf(b, quote)), v128.or(lanesOf(c, quote), lanesOf(d, quote))),
    );
    let marks: u64 = 0;
    let wrong: u64 = 0;
    if (!isPlain || (u64(hasQuotes) | insideCarry | closeCarry | u64(end - base < 64)) !== 0) {
      let quotes = blockBits(lanesOf(a, quote), lanesOf(b, quote), lanesOf(c, quote), lanesOf(d, quote));
      marks = quotes;
      if (!isPlain && dialect.escape !== quote) {
        const escapes = bitsOf(base, dialect.escape);
        marks |= escapes;
        quotes &= ~escapedBytes(escapes);
      }
      const inside = prefixXor(quotes) ^ insideCarry;
      const opens = quotes & inside;
      const closes = quotes ^ opens;
      const afterClose = (closes << 1) | closeCarry;
      separators &= ~inside;
      // Prefix XOR is right only while quotes open after a separator and close before one, or are doubled.
      if (isPlain) wrong = (opens & ~((separators << 1) | separatorCarry | afterClose)) | (afterClose & ~(separators | opens));
      else wrong = strayBytes(base, opens, afterClose, separators, rowEnds & ~inside, dialect);
      if (end - base < 64) wrong |= u64(1) << u64(end - base);
      separators &= (wrong & -wrong) - 1;
      marks |= rowEnds & inside;
      rowEnds &= separators;
      insideCarry = u64(i64(inside) >> 63);
      closeCarry = closes >> 63;
    }
    separatorCarry = separators >> 63;

    do {
      const upToEnd = rowEnds ^ (rowEnds - 1);
      store<u32>(row, cell + (u32(popcnt(separators & upToEnd)) << 3));
      store<u32>(row, marksSeen + u32(popcnt(marks & upToEnd)), 4);
      row += u32(rowEnds !== 0) << 4;
      rowEnds &= ~upToEnd;
    } while (rowEnds !== 0);
    marksSeen += u32(popcnt(marks));

    let rest = splitFour(cell + 32, base, splitFour(cell, base, separators));
    for (let at = cell + 64; rest !== 0; at += 64) rest = splitFour(at + 32, base, splitFour(at, base, rest));
    cell += u32(popcnt(separators)) << 3;
    if (wrong !== 0 || cell >= cellLimit || row >= rowLimit) {
      ranOut = wrong !== 0 && base + u32(ctz(wrong)) >= end;
      break;
    }
  }
  return row;
}

/** Whether the row begins with the comment's byte, or with a byte order mark. */
function isLeftOver(rowStart: u32, comment: u32): bool {
  return byteAt(rowStart) === comment || (load<u32>(rowStart) & 0xffffff) === 0xbfbbef;
}

/** Takes the quotes off a row's cells, and returns how many it took. */
function unquote(first: u32, last: u32, quote: u32): u32 {
  let taken: u32 = 0;
  for (let cell = first; cell < last; cell += 8) {
    const quoted = u32(byteAt(load<u32>(cell)) === quote);
    store<u32>(cell, load<u32>(cell) + quoted);
    store<u32>(cell, load<u32>(cell, 4) - quoted, 4);
    taken += quoted;
  }
  return taken * 2;
}

/** Turns what `split` found into the row table. */
function finishRows(start: u32, dialect: Marks, isPlain: bool, cells: u32, rows: u32, rowsEnd: u32): u32 {
  const delimiter = u32(dialect.wholeDelimiter) & 0xff;
  const quote = dialect.quote;
  const comment = dialect.comment;
  let row = rows;
  let rowStart = start;
  let first = cells;
  let marksSeen: u32 = 0;
  let line: u32 = 0;
  for (let found = rows; found < rowsEnd && !isLeftOver(rowStart, comment); found += 16) {
    const last = load<u32>(found);
    const marks = load<u32>(found, 4) - marksSeen;
    const rowEnd = load<u32>(last - 4);
    marksSeen += marks;
    store<u32>(row, first >> 2);
    store<u32>(row, (last - first) >> 3, 4);
    store<u32>(row, line++, 8);
    const isNarrowed = !isPlain && narrowCells(first, last, dialect);
    const isEmpty = isPlain ? isEmptyRow(rowStart, rowEnd, delimiter) : areBlank(first, last);
    store<u32>(row, (marks === 0 && !isNarrowed ? VERBATIM : 0) | (isEmpty ? EMPTY_ROW : 0), 12);
    row += 16;
    if (marks !== 0 && unquote(first, last, quote) !== marks) {
      for (let cell = first; cell < last; cell += 8)
        if (byteAt(load<u32>(cell, 4)) === quote) line += tidyCell(cell, quote, dialect.escape);
      const delimitersOfTwoRows: u32 = 2 * (((last - first) >> 3) - 1);
      if (line > load<u32>(row - 8) + 1 && countBytes(rowStart, rowEnd, delimiter) >= delimitersOfTwoRows)
        store<u32>(row - 4, MAY_HOLD_ROWS);
    }
    // The LF of a CRLF was found as a row of one cell.
    const crlf = u32(load<u16>(rowEnd) === u16(CR | (LF << 8)));
    rowStart = rowEnd + 1 + crlf;
    first = last + (crlf << 3);
    found += crlf << 4;
  }
  store<u32>(row, first);
  store<u32>(row, rowStart, 4);
  store<u32>(row, line, 8);
  store<u32>(row, u32(ranOut && !isLeftOver(rowStart, comment)), 12);
  return (row - rows) >> 4;
}

/**
 * Scans whole rows from `start`, until a table is full or a row needs the scalar scanner: for its start, or a stray quote.
 * A row is four words: first cell, cell count, lines before it, flags. Returns the number of rows.
 * One more entry follows them: the first free cell, the address to go on from, the lines passed, and 1 if no whole row is left.
 */
export function scan(start: u32, end: u32, dialect: Marks, cells: u32, cellLimit: u32, rows: u32, rowLimit: u32): u32 {
  return finishRows(start, dialect, true, cells, rows, split(start, end, dialect, true, cells, cellLimit, rows, rowLimit));
}

/** The same with padding, an escape or a long delimiter. The helpers are inlined, so `scan` pays nothing for those. */
export function scanAnyDialect(start: u32, end: u32, dialect: Marks, cells: u32, cellLimit: u32, rows: u32, rowLimit: u32): u32 {
  beginAtRowStart();
  return finishRows(start, dialect, false, cells, rows, split(start, end, dialect, false, cells, cellLimit, rows, rowLimit));
}
