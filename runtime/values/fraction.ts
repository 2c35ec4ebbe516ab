// Exact fractions of any size. These forms define the meaning of the quick ones in exact.ts.

import { BIG_ONE, BIG_TEN, BIG_TWO, BIG_ZERO, bigPowerOfTen } from "../base/big.js";
import { divideBig, type Rounding } from "../base/rounding.js";
import type { Decimal } from "./decimal.js";

export interface Fraction {
  readonly numerator: bigint;
  /** Positive. */
  readonly denominator: bigint;
}

export function fractionOf({ units, scale }: Decimal): Fraction {
  return { numerator: units, denominator: bigPowerOfTen(scale) };
}

function greatestCommonDivisor(left: bigint, right: bigint): bigint {
  let [larger, smaller] = [left < BIG_ZERO ? -left : left, right];
  while (smaller !== BIG_ZERO) [larger, smaller] = [smaller, larger % smaller];
  return larger;
}

export function addFractions(left: Fraction, right: Fraction, sign: bigint): Fraction {
  const common = greatestCommonDivisor(left.denominator, right.denominator);
  const [leftFactor, rightFactor] = [right.denominator / common, left.denominator / common];
  return {
    numerator: left.numerator * leftFactor + sign * right.numerator * rightFactor,
    denominator: left.denominator * leftFactor,
  };
}

export function multiplyFractions(left: Fraction, right: Fraction): Fraction {
  return { numerator: left.numerator * right.numerator, denominator: left.denominator * right.denominator };
}

/** Not for zero. */
export function inverse({ numerator, denominator }: Fraction): Fraction {
  return numerator < BIG_ZERO
    ? { numerator: -denominator, denominator: -numerator }
    : { numerator: denominator, denominator: numerator };
}

/** With negative digits it rounds to tens, hundreds and so on. */
export function roundFraction({ numerator, denominator }: Fraction, digits: number, rounding: Rounding): Decimal {
  const shift = bigPowerOfTen(Math.abs(digits));
  if (digits < 0) return { units: divideBig(numerator, denominator * shift, rounding) * shift, scale: 0 };
  return { units: divideBig(numerator * shift, denominator, rounding), scale: digits };
}

/** The fewest digits after the point that state it, or nothing if they never end. */
export function leastScale({ numerator, denominator }: Fraction): number | undefined {
  let rest = denominator / greatestCommonDivisor(numerator, denominator);
  let scale = 0;
  for (; rest % BIG_TEN === BIG_ZERO; scale++) rest /= BIG_TEN;
  for (const prime of [BIG_TWO, BigInt(5)]) for (; rest % prime === BIG_ZERO; scale++) rest /= prime;
  return rest === BIG_ONE ? scale : undefined;
}
