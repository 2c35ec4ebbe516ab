import { BIG_ONE, BIG_TWO, BIG_ZERO } from "./big.js";

export const ROUNDINGS = ["halfUp", "halfEven", "down", "up", "floor", "ceil"] as const;
export type Rounding = (typeof ROUNDINGS)[number];

/** Whether a number that lies between two results goes to the one further from zero. `pastHalf` has the sign of its rest less a half. */
function goesAway(rounding: Rounding, isNegative: boolean, isOdd: boolean, pastHalf: number): boolean {
  switch (rounding) {
    case "halfUp":
      return pastHalf >= 0;
    case "halfEven":
      return pastHalf > 0 || (pastHalf === 0 && isOdd);
    case "floor":
      return isNegative;
    case "ceil":
      return !isNegative;
    default:
      return rounding === "up";
  }
}

/** The divisor is positive. */
export function divideBig(dividend: bigint, divisor: bigint, rounding: Rounding): bigint {
  const size = dividend < BIG_ZERO ? -dividend : dividend;
  const whole = size / divisor;
  const rest = size % divisor;
  const rounded =
    rest !== BIG_ZERO && goesAway(rounding, dividend < BIG_ZERO, whole % BIG_TWO === BIG_ONE, Number(BIG_TWO * rest - divisor))
      ? whole + BIG_ONE
      : whole;
  return dividend < BIG_ZERO ? -rounded : rounded;
}

/** The same for integers below 2^52, whose quotient a double never rounds up to the next integer. */
export function divideSafe(dividend: number, divisor: number, rounding: Rounding): number {
  const size = Math.abs(dividend);
  // The usual mode needs no branch on the rest, which the processor could only guess.
  if (rounding === "halfUp") return Math.sign(dividend) * Math.floor((size + Math.floor(divisor / 2)) / divisor);
  const whole = Math.floor(size / divisor);
  const rest = size - whole * divisor;
  const isOdd = whole !== 2 * Math.floor(whole / 2);
  const rounded = rest !== 0 && goesAway(rounding, dividend < 0, isOdd, 2 * rest - divisor) ? whole + 1 : whole;
  return dividend < 0 ? -rounded : rounded;
}
