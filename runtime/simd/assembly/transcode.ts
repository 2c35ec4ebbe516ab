// Changes of encoding. Each takes the bytes from `start` to `end`, and returns where its output ends, or 0 if it gave up.
// All copy ASCII a block at a time, and so may write up to 32 bytes too many.
import { asciiRun, byteAt, cellOf, endOf, firstLane, lanesOf, lineEndLanes, startOf } from "./shared";

/** As in write/encodings.ts. A table of bytes by code point ends here. */
const TABLE_CODES: u32 = 0x2600;

/** How many bytes the UTF-8 character with this lead byte has. */
function lengthOf(lead: u32): u32 {
  return clz<u32>(~(lead << 24));
}

function codePointAt(at: u32, length: u32): u32 {
  let code = byteAt(at) & (0x7f >> length);
  for (let offset: u32 = 1; offset < length; offset++) code = (code << 6) | (byteAt(at + offset) & 0x3f);
  return code;
}

/** For a code point beyond ASCII. */
function writeUtf8(out: u32, code: u32): u32 {
  const length: u32 = code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
  let rest = code;
  for (let offset = length - 1; offset > 0; offset--, rest >>= 6) store<u8>(out + offset, 0x80 | (rest & 0x3f));
  store<u8>(out, (0xf00 >> length) | rest);
  return out + length;
}

/** The table has a word for each byte from 0x80: its code point, or 0 if it has none. */
export function fromSingleBytes(start: u32, end: u32, to: u32, table: u32): u32 {
  let out = to;
  for (let at = start; at < end; ) {
    const plain = asciiRun(at, end);
    v128.store(out, v128.load(at));
    out += plain;
    if (plain === 16) {
      at += 16;
      continue;
    }
    for (at += plain; at < end && byteAt(at) >= 0x80; at++) {
      const code = load<u32>(table + ((byteAt(at) - 0x80) << 2));
      if (code === 0) return 0;
      out = writeUtf8(out, code);
    }
  }
  return out;
}

/** Keeps only the first byte, the bytes beyond ASCII and their neighbours. The bytes around the input must be 0. */
export function keepNearHighBytes(start: u32, end: u32, to: u32): u32 {
  let out = to;
  for (let at = start; at < end; at += 16) {
    const near = v128.or(v128.load(at), v128.or(v128.load(at - 1), v128.load(at + 1)));
    for (let kept = u32(i8x16.bitmask(near)) | u32(at === start); kept !== 0; kept &= kept - 1) {
      if (at + ctz(kept) < end) store<u8>(out++, byteAt(at + ctz(kept)));
    }
  }
  return out;
}

export function swapBytePairs(start: u32, end: u32): void {
  for (let at = start; at < end; at += 16) v128.store(at, v128.or(i16x8.shl(v128.load(at), 8), i16x8.shr_u(v128.load(at), 8)));
}

/** From little-endian units. It gives up at half of a surrogate pair. */
export function fromUtf16(start: u32, end: u32, to: u32): u32 {
  const lastAscii = i16x8.splat(0x7f);
  let out = to;
  for (let at = start; at < end; ) {
    const low = v128.load(at);
    const high = v128.load(at, 16);
    const plain = min(firstLane(i8x16.narrow_i16x8_s(i16x8.gt_u(low, lastAscii), i16x8.gt_u(high, lastAscii))), (end - at) >> 1);
    v128.store(out, i8x16.narrow_i16x8_u(low, high));
    if (plain === 16) {
      out += 16;
      at += 32;
      continue;
    }
    out += plain;
    for (at += 2 * plain; at < end && load<u16>(at) >= 0x80; at += 2) {
      let code = u32(load<u16>(at));
      if (code - 0xd800 < 0x800) {
        at += 2;
        const second = u32(load<u16>(at)) - 0xdc00;
        if (code >= 0xdc00 || at >= end || second >= 0x400) return 0;
        code = 0x10000 + ((code - 0xd800) << 10) + second;
      }
      out = writeUtf8(out, code);
    }
  }
  return out;
}

export function toUtf16(start: u32, end: u32, to: u32): u32 {
  let out = to;
  for (let at = start; at < end; ) {
    const plain = asciiRun(at, end);
    v128.store(out, i16x8.extend_low_i8x16_u(v128.load(at)));
    v128.store(out, i16x8.extend_high_i8x16_u(v128.load(at)), 16);
    if (plain === 16) {
      out += 32;
      at += 16;
      continue;
    }
    out += 2 * plain;
    for (at += plain; at < end && byteAt(at) >= 0x80; at += lengthOf(byteAt(at))) {
      const code = codePointAt(at, lengthOf(byteAt(at)));
      store<u32>(out, code < 0x10000 ? code : (0xd7c0 + (code >> 10)) | ((0xdc00 + (code & 0x3ff)) << 16));
      out += code < 0x10000 ? 2 : 4;
    }
  }
  return out;
}

/** The byte that stands for the character here, or 0. */
function singleByteAt(at: u32, table: u32): u32 {
  const code = codePointAt(at, lengthOf(byteAt(at)));
  return code < TABLE_CODES ? byteAt(table + code) : 0;
}

/** The table must have every character. */
export function toSingleBytes(start: u32, end: u32, to: u32, table: u32): u32 {
  let out = to;
  for (let at = start; at < end; ) {
    const plain = asciiRun(at, end);
    v128.store(out, v128.load(at));
    out += plain;
    if (plain === 16) {
      at += 16;
      continue;
    }
    for (at += plain; at < end && byteAt(at) >= 0x80; at += lengthOf(byteAt(at))) store<u8>(out++, singleByteAt(at, table));
  }
  return out;
}

/** Whether the table has every character of a record's cells. Their sources are a word each, as in a writer's layout. */
export function fitsTable(record: u32, sources: u32, sourcesEnd: u32, table: u32): bool {
  for (let source = sources; source < sourcesEnd; source += 4) {
    const value = cellOf(record, load<i32>(source));
    const end = endOf(value);
    for (let at = startOf(value); at < end; ) {
      const plain = firstLane(v128.load(at));
      at += plain;
      if (plain === 16 || at >= end) continue;
      if (singleByteAt(at, table) === 0) return false;
      at += lengthOf(byteAt(at));
    }
  }
  return true;
}

/** Whether none of a record's cells holds the delimiter or a line end. */
export function needsNoQuotes(record: u32, sources: u32, sourcesEnd: u32, delimiter: u32): bool {
  for (let source = sources; source < sourcesEnd; source += 4) {
    const value = cellOf(record, load<i32>(source));
    const end = endOf(value);
    for (let at = startOf(value); at < end; at += 16) {
      const block = v128.load(at);
      if (firstLane(v128.or(lineEndLanes(block), lanesOf(block, delimiter))) < min<u32>(16, end - at)) return false;
    }
  }
  return true;
}
