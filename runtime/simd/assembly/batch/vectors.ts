// A vector has an element for each row of a batch. A row is known by its slot: the offset of its word in a vector.
import { byteAt, endOf, startOf } from "../shared";

/** In place of a value or of a test's result: the row code must decide. As in batch/batch.ts. */
export const DECLINED: i32 = -1;
export const ABSENT: i32 = 0;

// What becomes of a row, as in contracts/batch.ts.
export const READY: u32 = 0;
export const DROPPED: u32 = 1;
export const LEFT: u32 = 2;

/** A batch, as it lies in memory. batch/batch.ts fills it in, in this order. */
export class Batch {
  records: u32;
  /** In words. */
  recordSize: u32;
  slotsEnd: u32;
  /** A vector. */
  fates: u32;
  /** The slots of the rows that are still worked on. Kernels look at no others. */
  selection: u32;
  selectionEnd: u32;
  /** Where a kernel writes next, and where its room ends. */
  top: u32;
  limit: u32;
}

export function recordAt(batch: Batch, slot: u32): u32 {
  return batch.records + slot * batch.recordSize;
}

/** Makes a value of the bytes that follow the two words at `top`. Returns the next top. */
export function seal(top: u32, end: u32, element: u32): u32 {
  store<u32>(top, top + 8);
  store<u32>(top, end, 4);
  store<u32>(element, top >> 2);
  return (end + 3) & ~3;
}

/** The bytes of the white space here, as `String.prototype.trim` knows it, or 0. */
export function spaceLength(at: u32): u32 {
  const first = byteAt(at);
  if (first < 0xc2) return u32(first === 0x20 || first - 9 < 5);
  const three = (first << 16) | (byteAt(at + 1) << 8) | byteAt(at + 2);
  if (three >> 8 === 0xc2a0) return 2;
  const isInPunctuation = three - 0xe28080 <= 10 || three === 0xe280a8 || three === 0xe280a9 || three === 0xe280af;
  return isInPunctuation || three === 0xe19a80 || three === 0xe2819f || three === 0xe38080 || three === 0xefbbbf ? 3 : 0;
}

export function skipSpace(start: u32, end: u32): u32 {
  let at = start;
  while (at < end && spaceLength(at) !== 0) at += spaceLength(at);
  return at;
}

export function isContinuation(byte: u32): bool {
  return (byte & 0xc0) === 0x80;
}

export function withoutLastSpace(start: u32, end: u32): u32 {
  let kept = end;
  while (kept > start) {
    let last = kept - 1;
    while (isContinuation(byteAt(last))) last--;
    if (spaceLength(last) === 0) break;
    kept = last;
  }
  return kept;
}

export function isBlank(value: u32): bool {
  return skipSpace(startOf(value), endOf(value)) === endOf(value);
}

/** Up to eight bytes, with zeros past `length`. */
export function firstBytes(at: u32, length: u32): u64 {
  return length < 8 ? load<u64>(at) & ((u64(1) << u64(length << 3)) - 1) : load<u64>(at);
}

export function hashOf(start: u32, length: u32): u64 {
  const mixer = (u64(0x9e3779b9) << 32) | 0x7f4a7c15;
  let hash = u64(length);
  for (let at: u32 = 0; at < length; at += 8) hash = (rotl<u64>(hash, 23) ^ firstBytes(start + at, length - at)) * mixer;
  return hash;
}

export function areSameBytes(one: u32, other: u32, length: u32): bool {
  for (let at: u32 = 0; at < length; at += 8)
    if (firstBytes(one + at, length - at) !== firstBytes(other + at, length - at)) return false;
  return true;
}

export function areEqual(one: u32, other: u32): bool {
  const length = endOf(one) - startOf(one);
  return length === endOf(other) - startOf(other) && areSameBytes(startOf(one), startOf(other), length);
}

/** A number is a numerator and a positive denominator, both doubles that hold integers. A declined one has NaN above the line. */
export function numberAt(numbers: u32, slot: u32): u32 {
  return numbers + (slot << 2);
}

/** Declines a number whose arithmetic may have been rounded. `size` bounds all that was worked out for it. */
export function storeNumber(element: u32, numerator: f64, denominator: f64, size: f64): void {
  store<f64>(element, size < 4503599627370496 ? numerator : NaN);
  store<f64>(element, denominator, 8);
}

export function storeSum(element: u32, left: u32, right: u32, sign: f64): void {
  const own = load<f64>(left, 8);
  const other = load<f64>(right, 8);
  let common = own;
  let one = load<f64>(left);
  let two = load<f64>(right);
  if (own !== other) {
    // Decimals have powers of ten below the line, so the larger of those serves both.
    const larger = max(own, other);
    const smaller = min(own, other);
    common = floor(larger / smaller) * smaller === larger ? larger : own * other;
    one *= common / own;
    two *= common / other;
  }
  storeNumber(element, one + sign * two, common, abs(one) + abs(two) + common);
}

/** Below, at or above zero as the left is to the right. NaN if that is not sure. */
export function difference(left: u32, right: u32): f64 {
  const one = load<f64>(left) * load<f64>(right, 8);
  const two = load<f64>(right) * load<f64>(left, 8);
  return abs(one) + abs(two) < 4503599627370496 ? one - two : NaN;
}

/** The lesser for a sign of 1, and the greater for -1. */
export function storeLeast(element: u32, left: u32, right: u32, sign: f64): void {
  const lead = sign * difference(left, right);
  v128.store(element, v128.load(select<u32>(right, left, lead > 0)));
  if (isNaN(lead)) store<f64>(element, NaN);
}
