import { isDigit, ZERO } from "../base/bytes.js";
import { daysInMonth } from "./calendar.js";

// What the shortcut for a date of fixed width is made of.

/** A number that no field may have. */
const NOT_DIGITS = 100_000;

export function twoDigits(bytes: Uint8Array, at: number): number {
  return isDigit(bytes[at]!) && isDigit(bytes[at + 1]!) ? 10 * (bytes[at]! - ZERO) + bytes[at + 1]! - ZERO : NOT_DIGITS;
}

export function fourDigits(bytes: Uint8Array, at: number): number {
  return 100 * twoDigits(bytes, at) + twoDigits(bytes, at + 2);
}

export function isRealDay(year: number, month: number, day: number): boolean {
  return year >= 1 && year <= 9999 && month >= 1 && month <= 12 && day >= 1 && (day <= 28 || day <= daysInMonth(year, month));
}
