import DecimalJs from "decimal.js";
import { fail } from "./values.js";

export const Decimal = DecimalJs.clone({ precision: 200 });

export const ROUNDINGS = {
  halfUp: Decimal.ROUND_HALF_UP,
  halfEven: Decimal.ROUND_HALF_EVEN,
  down: Decimal.ROUND_DOWN,
  up: Decimal.ROUND_UP,
  floor: Decimal.ROUND_FLOOR,
  ceil: Decimal.ROUND_CEIL,
};

export function round(number, digits, rounding = "halfUp") {
  return number.toNearest(new Decimal(10).pow(-digits), ROUNDINGS[rounding]);
}

/** Respells a number of that format as a plain one, with all its digits after the point. */
function plainly(text, { decimal = ".", thousands }) {
  const [whole, fraction, ...more] = text.split(decimal);
  const isGrouped = thousands && new RegExp(`^-?[1-9]\\d{0,2}([${thousands}]\\d{3})+$`).test(whole);
  const digits = isGrouped ? whole.replaceAll(thousands, "") : whole;
  if (more.length > 0 || !/^-?\d+$/.test(digits) || !/^\d+$/.test(fraction ?? "0")) fail("bad-number");
  return fraction ? `${digits}.${fraction}` : digits;
}

export const readNumber = (text, format = {}) => new Decimal(plainly(text.trim(), format));

const digitsAfterPoint = (plain) => String(plain).split(".")[1]?.length ?? 0;

export function convertNumber(text, { multiply = 1, add = 0, scale, rounding, ...format }) {
  const plain = plainly(text.trim(), format);
  const digits = scale ?? Math.max(digitsAfterPoint(plain) + digitsAfterPoint(multiply), digitsAfterPoint(add));
  return round(new Decimal(plain).times(multiply).plus(add), digits, rounding).toFixed(digits);
}
