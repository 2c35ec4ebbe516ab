import { BIG_ZERO, bigPowerOfTen } from "../base/big.js";
import { byteLength, type Heap, type Value } from "../memory/heap.js";
import { isBlank } from "../memory/text.js";
import type { Figure } from "./figures.js";
import { type Fraction, leastScale } from "./fraction.js";
import { powerOfTen } from "./short-number.js";

export type Order = "asc" | "desc";

/** Above the first byte of any value, in either order. */
const BLANK = 0xff;
/** A number begins with three bytes: this for zero, and else its power of ten, counted from `POSITIVE`. */
const ZERO = 0x800000;
const POSITIVE = 0xc00000;
const LEADING_DIGITS = 15;
const NUMBER_BYTES = 11;
/** A quotient that never ends is told from others by so many digits. */
const ENDLESS_DIGITS = 80;

/** Builds bytes that compare as a row's values do, one part after another. No part is the beginning of another. */
export class SortKey {
  view = new DataView(new ArrayBuffer(256));
  length = 0;
  private readonly heap: Heap;

  constructor(heap: Heap) {
    this.heap = heap;
  }

  begin(): this {
    this.length = 0;
    return this;
  }

  /** UTF-8 is in the order of its code points. Each byte is moved by one, which leaves a value for the end. */
  text(value: Value, order: Order): this {
    const { heap } = this;
    if (isBlank(heap, value)) return this.blank();
    const length = byteLength(heap, value);
    const first = this.extend(length + 1);
    const { view } = this;
    const start = heap.words[value]!;
    for (let at = 0; at < length; at += 4) {
      const four = heap.view.getInt32(start + at, true);
      view.setInt32(first + at, order === "asc" ? four + 0x01010101 : 0xfdfdfdfd - four, true);
    }
    view.setUint8(first + length, order === "asc" ? 0 : 0xfe);
    return this;
  }

  number(figure: Figure, order: Order): this {
    if (!figure) return this.blank();
    const first = this.length;
    const { numerator, denominator, big } = figure;
    const size = Math.abs(numerator);
    if (big ? big.numerator === BIG_ZERO : size === 0) return this.magnitude(ZERO, 0, "");
    const scale = digitsOf(denominator) - 1;
    if (!big && size < powerOfTen(LEADING_DIGITS) && denominator === powerOfTen(scale)) {
      const digits = digitsOf(size);
      this.magnitude(POSITIVE + digits - scale, size * powerOfTen(LEADING_DIGITS - digits), "");
    } else this.longMagnitude(figure.fraction);
    const isNegative = big ? big.numerator < BIG_ZERO : numerator < 0;
    if (isNegative === (order === "asc"))
      for (let at = first; at < this.length; at++) this.view.setUint8(at, ~this.view.getUint8(at));
    return this;
  }

  private longMagnitude(fraction: Fraction): void {
    const { denominator } = fraction;
    const size = fraction.numerator < BIG_ZERO ? -fraction.numerator : fraction.numerator;
    const endingScale = leastScale(fraction);
    const scale = endingScale ?? ENDLESS_DIGITS + String(denominator).length;
    const all = String((size * bigPowerOfTen(scale)) / denominator);
    const digits = (endingScale === undefined ? all.slice(0, ENDLESS_DIGITS) : all).padEnd(LEADING_DIGITS, "0");
    let end = digits.length;
    while (end > LEADING_DIGITS && digits[end - 1] === "0") end--;
    this.magnitude(POSITIVE + all.length - scale, Number(digits.slice(0, LEADING_DIGITS)), digits.slice(LEADING_DIGITS, end));
  }

  /** The power, the leading digits as a number in seven bytes, the other digits, and a 0. */
  private magnitude(power: number, leading: number, rest: string): this {
    const first = this.extend(NUMBER_BYTES + rest.length);
    const { view } = this;
    view.setUint32(first + 2, Math.floor(leading / 2 ** 32));
    view.setUint32(first + 6, leading >>> 0);
    view.setUint16(first, power >> 8);
    view.setUint8(first + 2, power);
    for (let at = 0; at < rest.length; at++) view.setUint8(first + NUMBER_BYTES - 1 + at, rest.charCodeAt(at));
    view.setUint8(this.length - 1, 0);
    return this;
  }

  private blank(): this {
    const at = this.extend(1);
    this.view.setUint8(at, BLANK);
    return this;
  }

  /** A whole word can be written and read at any of the bytes. */
  private extend(size: number): number {
    this.length += size;
    if (this.length + 4 > this.view.byteLength) {
      const larger = new Uint8Array(2 * (this.length + 4));
      larger.set(new Uint8Array(this.view.buffer));
      this.view = new DataView(larger.buffer);
    }
    return this.length - size;
  }
}

/** Up to one more than the leading digits. */
function digitsOf(whole: number): number {
  let digits = 1;
  while (digits <= LEADING_DIGITS && whole >= powerOfTen(digits)) digits++;
  return digits;
}
