// Exact arithmetic on fractions, as values/exact.ts does it while their parts are safe integers. Anything larger is declined.
import { byteAt, endOf, startOf } from "../shared";
import { ABSENT, Batch, DECLINED, difference, numberAt, storeLeast, storeNumber, storeSum } from "./vectors";

const MINUS: u32 = 0x2d;
const ZERO: u32 = 0x30;
const SAFE: f64 = 4503599627370496;
/** With no more bytes than this, both parts of a number are safe. */
const LONGEST_READ: u32 = 15;
const LONGEST_WRITTEN: u32 = 20;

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

function digitAt(at: u32): u32 {
  return byteAt(at) - ZERO;
}

function isGroup(at: u32, end: u32, thousands: u32): bool {
  return byteAt(at) === thousands && at + 4 <= end && digitAt(at + 1) < 10 && digitAt(at + 2) < 10 && digitAt(at + 3) < 10;
}

/** Takes a minus, digits that may be grouped in threes, and decimals. */
function readNumber(element: u32, start: u32, end: u32, point: u32, thousands: u32): void {
  const isNegative = byteAt(start) === MINUS;
  const first = start + u32(isNegative);
  let at = first;
  let units: u64 = 0;
  let denominator: u64 = 1;
  for (; at < end && digitAt(at) < 10; at++) units = units * 10 + digitAt(at);
  const hasDigits = at > first;
  if (byteAt(at) === thousands && at - first <= 3 && byteAt(first) !== ZERO)
    for (; isGroup(at, end, thousands); at += 4)
      units = units * 1000 + digitAt(at + 1) * 100 + digitAt(at + 2) * 10 + digitAt(at + 3);
  if (at + 1 < end && byteAt(at) === point) {
    for (at++; at < end && digitAt(at) < 10; at++) {
      units = units * 10 + digitAt(at);
      denominator *= 10;
    }
  }
  store<f64>(element, hasDigits && at === end ? f64(select<i64>(-i64(units), i64(units), isNegative)) : NaN);
  store<f64>(element, f64(i64(denominator)), 8);
}

/** Empty text is zero. */
export function read(batch: Batch, out: u32, values: u32, point: u32, thousands: u32): void {
  for (let at = batch.selection, end = batch.selectionEnd; at < end; at += 4) {
    const slot = load<u32>(at);
    const value = load<i32>(values + slot);
    const length = value === DECLINED ? LONGEST_READ + 1 : endOf(value) - startOf(value);
    if (length - 1 < LONGEST_READ) readNumber(numberAt(out, slot), startOf(value), endOf(value), point, thousands);
    else storeNumber(numberAt(out, slot), length === 0 ? 0 : NaN, 1, 0);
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

export function calculate(batch: Batch, out: u32, lefts: u32, rights: u32, operation: u32): void {
  for (let at = batch.selection, end = batch.selectionEnd; at < end; at += 4) {
    const slot = load<u32>(at);
    const element = numberAt(out, slot);
    const left = numberAt(lefts, slot);
    const right = numberAt(rights, slot);
    const numerator = load<f64>(right);
    if (operation === ADD || operation === SUBTRACT) storeSum(element, left, right, operation === ADD ? 1 : -1);
    else if (operation === MULTIPLY) storeProduct(element, left, numerator, load<f64>(right, 8));
    else if (operation === DIVIDE) storeProduct(element, left, copysign(load<f64>(right, 8), numerator), abs(numerator));
    else storeLeast(element, left, right, operation === MIN ? 1 : -1);
  }
}

/** `outcomes` has a bit each for whether less, equal and greater pass. */
export function compare(batch: Batch, out: u32, lefts: u32, rights: u32, outcomes: u32): void {
  for (let at = batch.selection, end = batch.selectionEnd; at < end; at += 4) {
    const slot = load<u32>(at);
    const lead = difference(numberAt(lefts, slot), numberAt(rights, slot));
    store<i32>(out + slot, isNaN(lead) ? DECLINED : (outcomes >> (u32(lead >= 0) + u32(lead > 0))) & 1);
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
    storeNumber(numberAt(out, slot), divide(shifted, load<f64>(number, 8), rounding), shift, abs(shifted) + shift);
  }
}

/** Writes backwards from `end`, and returns where the text starts. */
function writeUnits(end: u32, units: f64, scale: i32, point: u32): u32 {
  let to = end;
  let rest = u64(i64(abs(units)));
  for (let place = 0; place <= scale || rest > 0; place++) {
    if (place === scale && scale > 0) store<u8>(--to, point);
    // A multiplication does for a division by ten, where the product fits.
    const tens = rest >> 32 === 0 ? (rest * 0xcccccccd) >> 35 : rest / 10;
    store<u8>(--to, ZERO + u32(rest - tens * 10));
    rest = tens;
  }
  store<u8>(to - 1, MINUS);
  return to - u32(units < 0);
}

/** A denominator of 0 stands for no number. `shift` is ten to the scale, or 1 if that is not fixed. */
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
