// A double holds every integer up to 2^53 exactly, so short numbers are counted in whole units without BigInt.

import { isDigit, NOT_UTF8, ZERO } from "../base/bytes.js";
import type { Heap, Value } from "../memory/heap.js";
import { LONGEST_NUMBER } from "./decimal.js";

const MINUS = 0x2d;
const PLUS = 0x2b;
export const SAFE = 2 ** 52;
const POWERS = /* @__PURE__ */ Float64Array.from({ length: 16 }, (_, exponent) => Number(`1e${exponent}`));
const LONGEST_RESULT = 20;

/** Ten to a power, or NaN beyond the exact range, which then fails every range check. */
export const powerOfTen = (exponent: number): number => (exponent < POWERS.length ? POWERS[exponent]! : Number.NaN);
export const byteOf = (mark: string | undefined): number => (mark?.length === 1 && mark < "\x80" ? mark.charCodeAt(0) : NOT_UTF8);

/** Reads the common forms of a number from bytes. */
export class ShortNumber {
  scale = 0;
  private readonly point: number;
  private readonly thousands: number;

  constructor(point: string, thousands?: string) {
    this.point = byteOf(point);
    this.thousands = byteOf(thousands);
  }

  /** The number in units of its last digit, or NaN for the string form to judge. */
  read(heap: Heap, value: Value, takesTrailingMinus: boolean): number {
    const { bytes, words } = heap;
    let at = words[value]!;
    let end = words[value + 1]!;
    if (end - at > LONGEST_NUMBER) return Number.NaN;
    let sign = 1;
    if (bytes[at] === MINUS || bytes[at] === PLUS) sign = bytes[at++] === MINUS ? -1 : 1;
    else if (takesTrailingMinus && bytes[end - 1] === MINUS) {
      end--;
      // Straight after the point, a dash stands for no cents.
      if (bytes[end - 1] !== this.point) sign = -1;
    }
    const first = at;
    let units = 0;
    for (; at < end && isDigit(bytes[at]!); at++) units = units * 10 + (bytes[at]! - ZERO);
    if (at === first) return Number.NaN;
    if (at - first <= 3 && bytes[first] !== ZERO) {
      for (
        ;
        at + 4 <= end &&
        bytes[at] === this.thousands &&
        isDigit(bytes[at + 1]!) &&
        isDigit(bytes[at + 2]!) &&
        isDigit(bytes[at + 3]!);
        at += 4
      ) {
        units = units * 1000 + (bytes[at + 1]! - ZERO) * 100 + (bytes[at + 2]! - ZERO) * 10 + (bytes[at + 3]! - ZERO);
      }
    }
    this.scale = 0;
    if (at < end && bytes[at] === this.point) {
      this.scale = end - ++at;
      for (; at < end && isDigit(bytes[at]!); at++) units = units * 10 + (bytes[at]! - ZERO);
    }
    return at === end && units < SAFE ? sign * units : Number.NaN;
  }
}

/** Whether `writeUnits` can write it, which needs only 32-bit arithmetic. NaN is not short. */
export function isShort(units: number, scale: number, point: number): boolean {
  return Math.abs(units) < 2 ** 31 && scale < POWERS.length && point !== NOT_UTF8;
}

/** Returns the number without that digit. */
function putLastDigit(bytes: Uint8Array, at: number, number: number): number {
  const tens = (number / 10) | 0;
  bytes[at] = ZERO + number - tens * 10;
  return tens;
}

export function writeUnits(heap: Heap, units: number, scale: number, point: number): Value {
  const end = heap.reserve(LONGEST_RESULT) + LONGEST_RESULT;
  const { bytes } = heap;
  let at = end;
  let rest = Math.abs(units) | 0;
  for (let place = 0; place < scale; place++) rest = putLastDigit(bytes, --at, rest);
  if (scale > 0) bytes[--at] = point;
  do rest = putLastDigit(bytes, --at, rest);
  while (rest > 0);
  bytes[at - 1] = MINUS;
  const value = heap.seal(end);
  heap.words[value] = at - Number(units < 0);
  return value;
}
