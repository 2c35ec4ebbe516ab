// Exact arithmetic on fractions, as values/exact.ts does it while their parts are safe integers. Anything larger is declined.
// A blank is zero over zero.
import { byteAt, endOf, lanesOf, startOf } from "../shared";
import { ABSENT, Batch, DECLINED, difference, numberAt, seal, storeLeast, storeNumber, storeSum } from "./vectors";

const MINUS: u32 = 0x2d;
const ZERO: u32 = 0x30;
const SAFE: f64 = 4503599627370496;
/** With no more bytes than this, both parts of a number are safe. */
const LONGEST_READ: u32 = 15;
const LONGEST_WRITTEN: u32 = 20;

// A packed fraction, as in values/figure-cells.ts.
const SMALL_FRACTION: u32 = 0xfe;
const BIG_FRACTION: u32 = 0xfd;
const SMALL_FRACTION_BYTES: u32 = 17;

// In the order of `ROUNDINGS`, in base/rounding.ts.
const HALF_UP: u32 = 0;
const HALF_EVEN: u32 = 1;
const UP: u32 = 3;
const FLOOR: u32 = 4;
const CEIL: u32 = 5;

// In the order of `OPERATIONS`, in batch/numbers.ts.
const ADD: u32 = 0;
const SUBTRACT: u32 = 1;
const MULTIPLY: u32 = 2;
const DIVIDE: u32 = 3;
const MIN: u32 = 4;

// Scales that are not fixed, as in batch/numbers.ts.
const FEWEST: i32 = -1;
const AS_READ: i32 = -2;

function powerOfTen(exponent: u32): u64 {
  const small = select<u64>(10, 1, exponent & 1) * select<u64>(100, 1, exponent & 2);
  return small * select<u64>(10_000, 1, exponent & 4) * select<u64>(100_000_000, 1, exponent & 8);
}

/** The number that sixteen digits spell. */
function valueOfDigits(digits: v128): u64 {
  const pairs = i16x8.shr_u(i16x8.mul(digits, i16x8.splat(0x0a01)), 8);
  const fours = i32x4.dot_i16x8_s(pairs, i32x4.splat(0x1_0064));
  const eights = i64x2.extract_lane(i32x4.dot_i16x8_s(i16x8.narrow_i32x4_u(fours, fours), i32x4.splat(0x1_2710)), 0);
  return u64(u32(eights)) * 100_000_000 + (u64(eights) >> 32);
}

/**
 * Takes a minus, digits that may be grouped in threes, and decimals. It looks at the sixteen bytes that end with the text,
 * all at once, because the processor could only guess where a loop over the digits ends.
 */
function readNumber(element: u32, start: u32, end: u32, point: u32, thousands: u32): void {
  const lanes = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  const isNegative = byteAt(start) === MINUS;
  const first = 16 - (end - start) + u32(isNegative);
  const own = (0xffff << first) & 0xffff;
  const block = v128.load(end - 16);
  const digits = i8x16.sub(block, i8x16.splat(i8(ZERO)));
  const points = i8x16.bitmask(lanesOf(block, point)) & own;
  const marks = i8x16.bitmask(lanesOf(block, thousands)) & own;
  const others = own & ~i8x16.bitmask(i8x16.lt_u(digits, i8x16.splat(10)));
  const wholeEnd = ctz<u32>(points | 0x10000);
  const groupMarks = (0x1111 >> (16 - wholeEnd)) & own;
  const isGrouped = u32(marks === groupMarks) & u32(byteAt(start + u32(isNegative)) !== ZERO);
  const hasOnlyMarks = u32(others === (marks | ((1 << wholeEnd) & 0x7fff)));
  const isSound = hasOnlyMarks & u32(((own ^ others) >> first) & 1) & (u32(marks === 0) | isGrouped);

  // Each lane takes its digit from further left, by the marks that stand to its right.
  const decimals = select<u32>(15 - wholeEnd, 0, points !== 0);
  const place = i8x16.sub_sat_u(i8x16.splat(i8(15 - decimals)), lanes);
  const groups = i8x16.swizzle(i8x16(0, 0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4, 4, 5), place);
  const pastPoint = i8x16.add(lanes, i8x16.lt_s(lanes, i8x16.splat(i8(select<u32>(wholeEnd + 1, 0, points !== 0)))));
  const sources = i8x16.sub(pastPoint, v128.and(groups, i8x16.splat(-i8(marks !== 0))));
  const units = i64(valueOfDigits(i8x16.swizzle(v128.andnot(digits, i8x16.lt_s(lanes, i8x16.splat(i8(first)))), sources)));
  store<f64>(element, isSound ? f64(select<i64>(-units, units, isNegative)) : NaN);
  store<f64>(element, f64(i64(powerOfTen(decimals))), 8);
}

function inEachByte(byte: u32): u64 {
  return u64(byte) * (u64(-1) / 0xff);
}

/** The same within one word, for up to eight bytes after the sign and no groups. Returns whether the text is such a number. */
function readShortNumber(element: u32, start: u32, end: u32, point: u32): bool {
  const isNegative = byteAt(start) === MINUS;
  const length = end - start - u32(isNegative);
  if (length - 1 >= 8) return false;
  const unused = u64((8 - length) << 3);
  const bytes = (load<u64>(end - length) ^ inEachByte(ZERO)) << unused;
  // The lowest bit of each byte that is no digit.
  const mark = (((bytes + inEachByte(0x76)) | bytes) >> 7) & inEachByte(1);
  const isOnePoint = u32((mark & (mark - 1)) === 0) & u32((bytes & (mark * 0xff)) === mark * (point ^ ZERO));
  const isBetweenDigits = u32((mark >> 56) + ((mark >> unused) & 1) === 0);
  if ((isOnePoint & isBetweenDigits) === 0) return false;
  const digits = select<u64>(((bytes & (mark - 1)) << 8) | (bytes & ~((mark << 8) - 1)), bytes, mark !== 0);
  const pairs = ((digits * 0xa01) >> 8) & ((u64(0xff_00ff) << 32) | 0xff_00ff);
  const fours = ((pairs * 0x64_0001) >> 16) & 0xffff_0000_ffff;
  const units = i64((fours * 0x2710_0000_0001) >> 32);
  store<f64>(element, f64(select<i64>(-units, units, isNegative)));
  store<f64>(element, f64(i64(powerOfTen(u32(clz(mark) >> 3) & 7))), 8);
  return true;
}

function isBlankNumber(element: u32): bool {
  return load<f64>(element, 8) === 0 && load<f64>(element) === 0;
}

/** Empty text is a blank if `keepsBlank`, and else zero. */
export function read(batch: Batch, out: u32, values: u32, point: u32, thousands: u32, keepsBlank: bool): void {
  for (let at = batch.selection, end = batch.selectionEnd; at < end; at += 4) {
    const slot = load<u32>(at);
    const value = load<i32>(values + slot);
    const length = value === DECLINED ? LONGEST_READ + 1 : endOf(value) - startOf(value);
    const element = numberAt(out, slot);
    if (length === 0) storeNumber(element, 0, keepsBlank ? 0 : 1, 0);
    else if (length === SMALL_FRACTION_BYTES && byteAt(startOf(value)) === SMALL_FRACTION)
      v128.store(element, v128.load(startOf(value), 1));
    else if (length > LONGEST_READ) storeNumber(element, NaN, 1, 0);
    else if (!readShortNumber(element, startOf(value), endOf(value), point))
      readNumber(element, startOf(value), endOf(value), point, thousands);
  }
}

export function fill(batch: Batch, out: u32, numerator: f64, denominator: f64): void {
  const number = f64x2(numerator, denominator);
  for (let slot: u32 = 0, end = batch.slotsEnd; slot < end; slot += 4) v128.store(numberAt(out, slot), number);
}

function storeProduct(element: u32, left: u32, above: f64, below: f64): void {
  const numerator = load<f64>(left) * above;
  const denominator = load<f64>(left, 8) * below;
  storeNumber(element, numerator, denominator, denominator > 0 ? abs(numerator) + denominator : NaN);
}

/** `refused` has a bit each for whether the left and the right may not be blank alone. */
export function calculate(batch: Batch, out: u32, lefts: u32, rights: u32, operation: u32, refused: u32): void {
  for (let at = batch.selection, end = batch.selectionEnd; at < end; at += 4) {
    const slot = load<u32>(at);
    const element = numberAt(out, slot);
    const left = numberAt(lefts, slot);
    const right = numberAt(rights, slot);
    const numerator = load<f64>(right);
    const blanks = u32(isBlankNumber(left)) | (u32(isBlankNumber(right)) << 1);
    if (blanks !== 0) storeNumber(element, 0, 0, blanks !== 3 && (blanks & refused) !== 0 ? NaN : 0 * load<f64>(left) * numerator);
    else if (operation === ADD || operation === SUBTRACT) storeSum(element, left, right, operation === ADD ? 1 : -1);
    else if (operation === MULTIPLY) storeProduct(element, left, numerator, load<f64>(right, 8));
    else if (operation === DIVIDE) storeProduct(element, left, copysign(load<f64>(right, 8), numerator), abs(numerator));
    else storeLeast(element, left, right, operation === MIN ? 1 : -1);
  }
}

/** `outcomes` has a bit each for whether less, equal and greater pass. A blank passes none. */
export function compare(batch: Batch, out: u32, lefts: u32, rights: u32, outcomes: u32): void {
  for (let at = batch.selection, end = batch.selectionEnd; at < end; at += 4) {
    const slot = load<u32>(at);
    const lead = difference(numberAt(lefts, slot), numberAt(rights, slot));
    const hasNoBlank = u32(load<f64>(numberAt(lefts, slot), 8) * load<f64>(numberAt(rights, slot), 8) !== 0);
    store<i32>(out + slot, isNaN(lead) ? DECLINED : (outcomes >> (u32(lead >= 0) + u32(lead > 0))) & hasNoBlank);
  }
}

export function blank(batch: Batch, out: u32, numbers: u32): void {
  for (let at = batch.selection, end = batch.selectionEnd; at < end; at += 4) {
    const slot = load<u32>(at);
    const number = numberAt(numbers, slot);
    store<i32>(out + slot, isNaN(load<f64>(number)) ? DECLINED : i32(isBlankNumber(number)));
  }
}

export function pick(batch: Batch, out: u32, tests: u32, ifSo: u32, otherwise: u32): void {
  for (let at = batch.selection, end = batch.selectionEnd; at < end; at += 4) {
    const slot = load<u32>(at);
    const test = load<i32>(tests + slot);
    v128.store(numberAt(out, slot), v128.load(numberAt(select<u32>(ifSo, otherwise, test === 1), slot)));
    if (test === DECLINED) store<f64>(numberAt(out, slot), NaN);
  }
}

export function pack(batch: Batch, out: u32, numbers: u32): void {
  let top = batch.top;
  for (let at = batch.selection, end = batch.selectionEnd; at < end; at += 4) {
    const slot = load<u32>(at);
    const number = numberAt(numbers, slot);
    store<u8>(top, SMALL_FRACTION, 8);
    v128.store(top, v128.load(number), 9);
    top = seal(top, top + 8 + SMALL_FRACTION_BYTES, out + slot);
    if (isNaN(load<f64>(number))) store<i32>(out + slot, DECLINED);
    else if (isBlankNumber(number)) store<i32>(out + slot, ABSENT);
  }
  batch.top = top;
}

/** Puts each value that is no packed fraction in the place of what has been written for it. */
export function keepUnpacked(batch: Batch, written: u32, values: u32): void {
  for (let at = batch.selection, end = batch.selectionEnd; at < end; at += 4) {
    const slot = load<u32>(at);
    const value = load<i32>(values + slot);
    if (value <= ABSENT || startOf(value) === endOf(value) || byteAt(startOf(value)) < BIG_FRACTION)
      store<i32>(written + slot, value);
  }
}

/** As `divideSafe`, in base/rounding.ts. */
function divide(dividend: f64, divisor: f64, rounding: u32): f64 {
  const size = abs(dividend);
  if (divisor === 1) return dividend;
  if (rounding === HALF_UP) return copysign(floor((size + floor(divisor * 0.5)) / divisor), dividend);
  const whole = floor(size / divisor);
  const rest = size - whole * divisor;
  let goesAway = rounding === UP || rounding === (dividend < 0 ? FLOOR : CEIL);
  if (rounding === HALF_EVEN) goesAway = 2 * rest > divisor || (2 * rest === divisor && whole !== 2 * floor(whole * 0.5));
  return copysign(rest !== 0 && goesAway ? whole + 1 : whole, dividend);
}

/** `shift` is a power of ten. */
export function round(batch: Batch, out: u32, numbers: u32, shift: f64, rounding: u32): void {
  for (let at = batch.selection, end = batch.selectionEnd; at < end; at += 4) {
    const slot = load<u32>(at);
    const number = numberAt(numbers, slot);
    const shifted = load<f64>(number) * shift;
    if (isBlankNumber(number)) storeNumber(numberAt(out, slot), 0, 0, 0);
    else storeNumber(numberAt(out, slot), divide(shifted, load<f64>(number, 8), rounding), shift, abs(shifted) + shift);
  }
}

/** The eight digits of a number below 10^8, each in a byte, and the first in the lowest. */
function digitsOf(number: u32): u64 {
  const high = u32((u64(number) * 109_951_163) >> 40);
  const fours = u64(high) | (u64(number - high * 10_000) << 32);
  const hundreds = ((fours * 10_486) >> 20) & 0x7f_0000_007f;
  const pairs = hundreds | ((fours - hundreds * 100) << 16);
  const tens = ((pairs * 103) >> 10) & 0xf_000f_000f_000f;
  return tens | ((pairs - tens * 10) << 8);
}

/** Writes backwards from `end`, and returns where the text starts. */
function writeDigits(end: u32, units: u64, scale: u32, point: u32): u32 {
  if (units < 100_000_000 && scale < 8) {
    const digits = digitsOf(u32(units));
    const text = digits + inEachByte(ZERO);
    const length = max(8 - u32(ctz(digits) >> 3), scale + 1);
    store<u64>(end - 8, text);
    if (scale === 0) return end - length;
    store<u64>(end - scale - 9, text << u64(scale << 3));
    store<u8>(end - scale - 1, point);
    return end - length - 1;
  }
  let to = end;
  for (let place: u32 = 0, rest = units; place <= scale || rest > 0; place++, rest /= 10) {
    if (place === scale && scale > 0) store<u8>(--to, point);
    store<u8>(--to, ZERO + u32(rest % 10));
  }
  return to;
}

function writeUnits(end: u32, units: f64, scale: u32, point: u32): u32 {
  const start = writeDigits(end, u64(i64(abs(units))), scale, point);
  store<u8>(start - 1, MINUS);
  return start - u32(units < 0);
}

/** `shift` is ten to the scale, or 1 if that is not fixed. */
export function write(batch: Batch, out: u32, numbers: u32, fixedScale: i32, shift: f64, rounding: u32, point: u32): void {
  let top = batch.top;
  for (let at = batch.selection, end = batch.selectionEnd; at < end; at += 4) {
    const slot = load<u32>(at);
    const denominator = load<f64>(numberAt(numbers, slot), 8);
    let shifted = load<f64>(numberAt(numbers, slot)) * shift;
    let scale = max(0, fixedScale);
    store<i32>(out + slot, isNaN(shifted) || denominator !== 0 ? DECLINED : ABSENT);
    if (denominator === 0 || !(abs(shifted) < SAFE)) continue;
    if (fixedScale === FEWEST)
      for (; abs(shifted) < SAFE && floor(shifted / denominator) * denominator !== shifted; scale++) shifted *= 10;
    if (fixedScale === AS_READ) for (let power: f64 = 1; power < denominator; power *= 10) scale++;
    if (abs(shifted) >= SAFE || scale > 15) continue;
    const textEnd = top + 8 + LONGEST_WRITTEN;
    store<u32>(top, writeUnits(textEnd, fixedScale === AS_READ ? shifted : divide(shifted, denominator, rounding), scale, point));
    store<u32>(top, textEnd, 4);
    store<u32>(out + slot, top >> 2);
    top = textEnd;
  }
  batch.top = top;
}
