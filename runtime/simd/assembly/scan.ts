import { byteAt, CR, EMPTY_ROW, firstLane, LF, SPACE, TAB, VERBATIM } from "./shared";

/** One bit for each of 64 bytes that equals the wanted one. */
function find(a: v128, b: v128, c: v128, d: v128, wanted: v128): u64 {
  const low = u32(i8x16.bitmask(i8x16.eq(a, wanted))) | (u32(i8x16.bitmask(i8x16.eq(b, wanted))) << 16);
  const high = u32(i8x16.bitmask(i8x16.eq(c, wanted))) | (u32(i8x16.bitmask(i8x16.eq(d, wanted))) << 16);
  return u64(low) | (u64(high) << 32);
}

/** Sets each bit from an opening quote up to its closing one. */
function prefixXor(quotes: u64): u64 {
  let bits = quotes ^ (quotes << 1);
  bits ^= bits << 2;
  bits ^= bits << 4;
  bits ^= bits << 8;
  bits ^= bits << 16;
  return bits ^ (bits << 32);
}

/** Stores a cell without its quotes, and returns where the next one starts. */
function storeCell(cell: u32, start: u32, end: u32, quote: u32): u32 {
  const quoted = u32(byteAt(start) === quote);
  store<u32>(cell, start + quoted);
  store<u32>(cell, end - quoted, 4);
  return end + 1;
}

/** Undoubles the quotes of one quoted cell in place, and counts its line ends. */
function tidyCell(cell: u32, quote: u32): u32 {
  const end = load<u32>(cell, 4);
  let from = load<u32>(cell);
  let to = from;
  let lines: u32 = 0;
  while (from < end) {
    const block = v128.load(from);
    const lineEnds = v128.or(i8x16.eq(block, i8x16.splat(i8(CR))), i8x16.eq(block, i8x16.splat(i8(LF))));
    const plain = firstLane(v128.or(lineEnds, i8x16.eq(block, i8x16.splat(i8(quote)))));
    if (to === from) to += plain;
    else if (plain === 16) {
      v128.store(to, block);
      to += 16;
    } else for (let at: u32 = 0; at < plain; at++) store<u8>(to++, byteAt(from + at));
    from += plain;
    if (plain === 16 || from >= end) continue;
    const byte = byteAt(from);
    lines += u32(byte === LF || (byte === CR && byteAt(from + 1) !== LF));
    store<u8>(to++, byte);
    from += byte === quote ? 2 : 1;
  }
  store<u32>(cell, to, 4);
  return lines;
}

function isEmptyRow(start: u32, end: u32, delimiter: u32): bool {
  for (let at = start; at < end; at++) {
    const byte = byteAt(at);
    if (byte !== delimiter && byte !== SPACE && byte !== TAB) return false;
  }
  return true;
}

/**
 * Scans whole rows from `start`, until a table is full or a row needs the scalar scanner: a comment, or a stray quote.
 * A row is four words: first cell, cell count, lines before it, flags. Returns the number of rows.
 * One more entry follows them: the first free cell, the address to go on from, and the lines passed.
 */
export function scan(
  start: u32,
  end: u32,
  delimiter: u32,
  quote: u32,
  comment: u32,
  cells: u32,
  cellLimit: u32,
  rows: u32,
  rowLimit: u32,
): u32 {
  let row = rows;
  let rowStart = start;
  let rowCell = cells;
  let cell = cells;
  let cellStart = start;
  let line: u32 = 0;
  // What the block before leaves to this one.
  let insideCarry: u64 = 0;
  let separatorCarry: u64 = 1;
  let closeCarry: u64 = 0;
  let crCarry: u64 = 0;
  let rowQuotes: u64 = 0;
  let rowUntidy: u64 = 0;
  let stop = byteAt(start) === comment;

  for (let base = start; !stop && base < end && cell < cellLimit && row < rowLimit; base += 64) {
    const a = v128.load(base);
    const b = v128.load(base, 16);
    const c = v128.load(base, 32);
    const d = v128.load(base, 48);
    let quotes = find(a, b, c, d, i8x16.splat(i8(quote)));
    const crs = find(a, b, c, d, i8x16.splat(i8(CR)));
    const lineEnds = crs | find(a, b, c, d, i8x16.splat(i8(LF)));
    const inside = prefixXor(quotes) ^ insideCarry;
    let separators = (lineEnds | find(a, b, c, d, i8x16.splat(i8(delimiter)))) & ~inside;

    // Prefix XOR is right only while quotes open after a separator and close before one, or are doubled.
    const opens = quotes & inside;
    const closes = quotes & ~inside;
    const afterClose = (closes << 1) | closeCarry;
    let wrong = (opens & ~((separators << 1) | separatorCarry | afterClose)) | (afterClose & ~(separators | opens));
    if (end - base < 64) wrong |= u64(1) << u64(end - base);
    separators &= (wrong & -wrong) - 1;
    stop = wrong !== 0;

    let untidy = (opens & afterClose) | (lineEnds & inside);
    // The LF of a CRLF ends a cell that belongs to no row.
    let rowEnds = separators & lineEnds & (crs | ~((crs << 1) | crCarry));
    insideCarry = u64(i64(inside) >> 63);
    separatorCarry = separators >> 63;
    closeCarry = closes >> 63;
    crCarry = crs >> 63;

    // Four cells at a time, to spare branches. What is stored past the last one is never read.
    let bits = separators;
    let next = cellStart;
    for (let at = cell; bits !== 0; at += 32) {
      next = storeCell(at, next, base + u32(ctz(bits)), quote);
      bits &= bits - 1;
      next = storeCell(at + 8, next, base + u32(ctz(bits)), quote);
      bits &= bits - 1;
      next = storeCell(at + 16, next, base + u32(ctz(bits)), quote);
      bits &= bits - 1;
      next = storeCell(at + 24, next, base + u32(ctz(bits)), quote);
      bits &= bits - 1;
    }
    cellStart = select<u32>(base + 64 - u32(clz(separators)), cellStart, separators !== 0);

    for (; rowEnds !== 0; rowEnds &= rowEnds - 1) {
      const upToEnd = rowEnds ^ (rowEnds - 1);
      const rowEnd = base + u32(ctz(rowEnds));
      const afterCells = cell + (u32(popcnt(separators & upToEnd)) << 3);
      let flags = (rowQuotes | (quotes & upToEnd)) === 0 ? VERBATIM : 0;
      if (isEmptyRow(rowStart, rowEnd, delimiter)) flags |= EMPTY_ROW;
      store<u32>(row, rowCell >> 2);
      store<u32>(row, (afterCells - rowCell) >> 3, 4);
      store<u32>(row, line++, 8);
      store<u32>(row, flags, 12);
      row += 16;
      if ((rowUntidy | (untidy & upToEnd)) !== 0) {
        for (let at = rowCell; at < afterCells; at += 8) if (byteAt(load<u32>(at, 4)) === quote) line += tidyCell(at, quote);
      }
      quotes &= ~upToEnd;
      untidy &= ~upToEnd;
      rowQuotes = 0;
      rowUntidy = 0;
      const crlf = u32(load<u16>(rowEnd) === u16(CR | (LF << 8)));
      rowStart = rowEnd + 1 + crlf;
      rowCell = afterCells + (crlf << 3);
      if (byteAt(rowStart) === comment) {
        stop = true;
        break;
      }
    }
    rowQuotes |= quotes;
    rowUntidy |= untidy;
    cell += u32(popcnt(separators)) << 3;
  }
  store<u32>(row, rowCell);
  store<u32>(row, rowStart, 4);
  store<u32>(row, line, 8);
  return (row - rows) >> 4;
}
