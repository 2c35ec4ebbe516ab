export const TAB: u32 = 9;
export const LF: u32 = 10;
export const CR: u32 = 13;
export const SPACE: u32 = 32;

// Row flags, as in contracts/rows.ts.
export const VERBATIM: u32 = 1;
export const EMPTY_ROW: u32 = 2;
export const MAY_HOLD_ROWS: u32 = 4;

// Which spaces around a cell are no part of it, as in read/simd-scanner.ts.
export const PADS_AFTER_DELIMITERS: u32 = 1;
export const TRIMS: u32 = 2;

/** A dialect, as it lies in memory. read/simd-scanner.ts fills it in, in this order. */
export class Marks {
  /** Its bytes, of which there are up to eight. */
  wholeDelimiter: u64;
  delimiterLength: u32;
  quote: u32;
  escape: u32;
  comment: u32;
  padding: u32;
}

/** What a writer needs to know, as it lies in memory. write/text-output.ts fills it in, in this order. */
export class WriteTask {
  /** Where to write. It is moved on after each row. */
  cursor: u32;
  limit: u32;
  /** The entries that say what each column is. */
  layout: u32;
  layoutEnd: u32;
  /** The values that stand around each row. */
  before: u32;
  after: u32;
  delimiter: u32;
  quote: u32;
  style: u32;
}

export function byteAt(address: u32): u32 {
  return load<u8>(address);
}

/** A value is the index of two words: the addresses where its bytes start and end. */
export function startOf(value: u32): u32 {
  return load<u32>(value << 2);
}

export function endOf(value: u32): u32 {
  return load<u32>(value << 2, 4);
}

/** The first lane that is set, or 16. */
export function firstLane(lanes: v128): u32 {
  return ctz<u32>(i8x16.bitmask(lanes) | 0x10000);
}

/** May write up to 32 bytes too many, which the next write covers. */
export function copy(out: u32, start: u32, length: u32): u32 {
  let done: u32 = 0;
  do {
    v128.store(out + done, v128.load(start + done));
    v128.store(out + done, v128.load(start + done, 16), 16);
    done += 32;
  } while (done < length);
  return out + length;
}

export function copyValue(out: u32, value: u32): u32 {
  return copy(out, startOf(value), endOf(value) - startOf(value));
}

/** A layout entry's source: twice an input column's position, or minus a word of the record. */
export function cellOf(record: u32, source: i32): u32 {
  return source >= 0 ? load<u32>(record) + source : load<u32>(record - (source << 2));
}

/** One bit for each of 32 lanes. */
export function laneBits(low: v128, high: v128): u32 {
  return u32(i8x16.bitmask(low)) | (u32(i8x16.bitmask(high)) << 16);
}

export function lanesOf(block: v128, byte: u32): v128 {
  return i8x16.eq(block, i8x16.splat(i8(byte)));
}

export function lineEndLanes(block: v128): v128 {
  return v128.or(lanesOf(block, CR), lanesOf(block, LF));
}

/** One bit for each of 64 lanes. */
export function blockBits(a: v128, b: v128, c: v128, d: v128): u64 {
  return u64(laneBits(a, b)) | (u64(laneBits(c, d)) << 32);
}

/** How many of the next 16 bytes are ASCII and before `end`, counting from the first. */
export function asciiRun(at: u32, end: u32): u32 {
  return min(firstLane(v128.load(at)), end - at);
}
