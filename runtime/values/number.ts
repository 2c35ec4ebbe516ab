import { isDigit, NOT_UTF8, ZERO } from "../base/bytes.js";
import { notComparable, notNumber } from "../faults/catalogue/cells.js";
import type { Place } from "../faults/fault.js";
import type { Heap, Value } from "../memory/heap.js";
import { fromText, isBlank, toText } from "../memory/text.js";
import { compareDecimals, type Decimal, type NumberFormat, numberText, parsePlain } from "./decimal.js";

// A double holds every integer up to 2^53 exactly, so short numbers are counted in whole units without BigInt.

const MINUS = 0x2d;
const PLUS = 0x2b;
const SAFE = 2 ** 52;
const POWERS = /* @__PURE__ */ Float64Array.from({ length: 16 }, (_, exponent) => Number(`1e${exponent}`));
const LONGEST_RESULT = 20;

/** Ten to a power, or NaN beyond the exact range, which then fails every range check. */
const power = (exponent: number): number => (exponent < POWERS.length ? POWERS[exponent]! : Number.NaN);
const byteOf = (mark: string | undefined): number => (mark?.length === 1 && mark < "\x80" ? mark.charCodeAt(0) : NOT_UTF8);

/** Reads the common forms of a number from bytes. */
class ShortNumber {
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
    let sign = 1;
    if (bytes[at] === MINUS || bytes[at] === PLUS) sign = bytes[at++] === MINUS ? -1 : 1;
    else if (takesTrailingMinus && bytes[end - 1] === MINUS) {
      sign = -1;
      end--;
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

/** For fewer units than 2^31, so that it needs only integer arithmetic. */
function writeUnits(heap: Heap, units: number, scale: number, point: number): Value {
  const end = heap.reserve(LONGEST_RESULT) + LONGEST_RESULT;
  const { bytes } = heap;
  let at = end;
  let rest = Math.abs(units) | 0;
  for (let place = 0; rest > 0 || place <= scale; place++) {
    if (place === scale && place > 0) bytes[--at] = point;
    const tens = (rest / 10) | 0;
    bytes[--at] = ZERO + rest - tens * 10;
    rest = tens;
  }
  bytes[at - 1] = MINUS;
  const value = heap.seal(end);
  heap.words[value] = at - Number(units < 0);
  return value;
}

/** The `number` transformer for one format. */
export class NumberConverter {
  private readonly format: NumberFormat;
  private readonly short: ShortNumber;
  private readonly outPoint: number;
  private readonly onlyRewrites: boolean;
  private readonly factor: number;
  private readonly factorScale: number;
  private readonly addend: number;
  private readonly addendScale: number;

  constructor(format: NumberFormat) {
    const [factor, addend] = [parsePlain(format.multiply ?? "1")!, parsePlain(format.add ?? "0")!];
    this.format = format;
    this.short = new ShortNumber(format.decimal, format.thousands);
    this.outPoint = byteOf(format.outDecimal);
    this.onlyRewrites = format.multiply === undefined && format.add === undefined;
    this.factor = Number(factor.units);
    this.factorScale = factor.scale;
    this.addend = Number(addend.units);
    this.addendScale = addend.scale;
  }

  convert(heap: Heap, value: Value, place: Place): Value {
    const read = this.short.read(heap, value, true);
    const isUnchanged = this.onlyRewrites && this.short.scale === (this.format.scale ?? this.short.scale);
    return isUnchanged ? this.write(heap, value, read, this.short.scale, place) : this.calculate(heap, value, read, place);
  }

  private calculate(heap: Heap, value: Value, read: number, place: Place): Value {
    const product = read * this.factor;
    const productScale = this.short.scale + this.factorScale;
    const exactScale = Math.max(productScale, this.addendScale);
    const left = product * power(exactScale - productScale);
    const right = this.addend * power(exactScale - this.addendScale);
    const scale = this.format.scale ?? exactScale;
    let units = left + right;
    if (scale >= exactScale) units *= power(scale - exactScale);
    else {
      const divisor = power(exactScale - scale);
      const rounded = Math.abs(units) + divisor / 2;
      units = (Math.sign(units) * (rounded - (rounded % divisor))) / divisor;
    }
    return this.write(heap, value, Math.abs(left) + Math.abs(right) < SAFE ? units : Number.NaN, scale, place);
  }

  private write(heap: Heap, value: Value, units: number, scale: number, place: Place): Value {
    const isShort = Math.abs(units) < 2 ** 31 && scale < POWERS.length && this.outPoint !== NOT_UTF8;
    return isShort ? writeUnits(heap, units, scale, this.outPoint) : this.convertText(heap, value, place);
  }

  private convertText(heap: Heap, value: Value, place: Place): Value {
    const text = toText(heap, value);
    const converted = numberText(text, this.format);
    if (converted === undefined) throw notNumber(text, this.format).at(place);
    return fromText(heap, converted);
  }
}

/** The bound of `lt`, `lte`, `gt` or `gte`. */
export class Bound {
  private readonly exact: Decimal;
  private readonly units: number;
  private readonly point: string;
  private readonly short: ShortNumber;

  /** `point` is the decimal point that an earlier `number` wrote, which is read as well as `.`. */
  constructor(bound: string, point = ".") {
    this.exact = parsePlain(bound)!;
    this.units = Number(this.exact.units);
    this.point = point;
    this.short = new ShortNumber(point);
  }

  /** Below, at or above zero as the value is to the bound. A blank gives NaN, which fails every comparison. */
  compare(heap: Heap, value: Value, place: Place): number {
    if (isBlank(heap, value)) return Number.NaN;
    const left = this.short.read(heap, value, false) * power(this.exact.scale);
    const right = this.units * power(this.short.scale);
    if (Math.abs(left) + Math.abs(right) < SAFE) return left - right;
    const text = toText(heap, value);
    const number = parsePlain(text.trim().replace(this.point, "."));
    if (!number) throw notComparable(text).at(place);
    return compareDecimals(number, this.exact);
  }
}
