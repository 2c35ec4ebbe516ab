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
  const size = dividend < 0n ? -dividend : dividend;
  const whole = size / divisor;
  const rest = size % divisor;
  const rounded =
    rest !== 0n && goesAway(rounding, dividend < 0n, whole % 2n === 1n, Number(2n * rest - divisor)) ? whole + 1n : whole;
  return dividend < 0n ? -rounded : rounded;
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
