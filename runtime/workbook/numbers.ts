import { isDigit, ZERO } from "../base/bytes.js";
import { ByteList } from "./byte-list.js";

const [PLUS, MINUS, POINT, SMALL_E, CAPITAL_E, FIVE, NINE] = [0x2b, 0x2d, 0x2e, 0x65, 0x45, 0x35, 0x39];
/** Excel stores up to 17 digits, but the last two are only the noise of binary fractions, and it never shows them. */
const SHOWN_DIGITS = 15;
/** No double is further from 1. */
const LARGEST_EXPONENT = 400;

/** Spells a stored number without an exponent. It works on the digits, so that a long whole number keeps them all. */
export class NumberSpeller {
  /** Those of the number that was read last, without zeros at either end. */
  private readonly digits = new ByteList();
  /** How many of them stand before the point. It may be negative, or more than there are. */
  private point = 0;
  private isNegative = false;

  get isWhole(): boolean {
    return this.point >= this.digits.length;
  }

  /** Returns whether the bytes are a number. */
  read(source: Uint8Array, start: number, end: number): boolean {
    this.digits.length = 0;
    const digits = this.digits.reserve(end - start);
    let at = source[start] === MINUS || source[start] === PLUS ? start + 1 : start;
    let count = 0;
    let point = 0;
    let isFraction = false;
    let hasDigit = false;
    for (; at < end && (isDigit(source[at]!) || (source[at] === POINT && !isFraction)); at++) {
      const byte = source[at]!;
      if (byte === POINT) isFraction = true;
      else if (count > 0 || byte !== ZERO) {
        digits[count++] = byte;
        if (!isFraction) point++;
      } else if (isFraction) point--;
      hasDigit ||= byte !== POINT;
    }
    this.isNegative = source[start] === MINUS;
    this.point = point + (at < end ? exponentAt(source, at, end) : 0);
    if (!hasDigit || !(Math.abs(this.point) <= LARGEST_EXPONENT)) return false;
    this.keep(count);
    if (!this.isWhole && this.digits.length > SHOWN_DIGITS) this.round();
    return true;
  }

  /** It is near enough for a date, which is rounded to the second. */
  approximately(): number {
    const { bytes, length } = this.digits;
    let units = 0;
    for (let index = 0; index < length; index++) units = 10 * units + bytes[index]! - ZERO;
    const value = this.isWhole ? units * 10 ** (this.point - length) : units / 10 ** (length - this.point);
    return this.isNegative ? -value : value;
  }

  addTo(list: ByteList, leastDigits: number): void {
    const { point } = this;
    const { bytes: digits, length: count } = this.digits;
    const first = Math.min(0, point - leastDigits);
    const last = Math.max(point, count);
    const bytes = list.reserve(last - first + 2);
    let to = list.length;
    if (this.isNegative && count > 0) bytes[to++] = MINUS;
    for (let index = first; index < last; index++) {
      if (index === point) bytes[to++] = POINT;
      bytes[to++] = index >= 0 && index < count ? digits[index]! : ZERO;
    }
    list.length = to;
  }

  private keep(most: number): void {
    const { digits } = this;
    let count = most;
    while (count > 0 && digits.bytes[count - 1] === ZERO) count--;
    digits.length = count;
    if (count === 0) this.point = 0;
  }

  private round(): void {
    const digits = this.digits.bytes;
    let count = SHOWN_DIGITS;
    if (digits[count]! >= FIVE) {
      while (count > 0 && digits[count - 1] === NINE) count--;
      if (count === 0) {
        digits[count++] = ZERO;
        this.point++;
      }
      digits[count - 1]!++;
    }
    this.keep(count);
  }
}

/** NaN unless the rest is an exponent. */
function exponentAt(source: Uint8Array, start: number, end: number): number {
  const hasSign = source[start + 1] === MINUS || source[start + 1] === PLUS;
  const first = start + (hasSign ? 2 : 1);
  if ((source[start] !== SMALL_E && source[start] !== CAPITAL_E) || first >= end) return Number.NaN;
  let exponent = 0;
  for (let at = first; at < end; at++) exponent = isDigit(source[at]!) ? 10 * exponent + source[at]! - ZERO : Number.NaN;
  return source[start + 1] === MINUS ? -exponent : exponent;
}
