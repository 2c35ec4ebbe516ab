// Exact fractions of any size. These forms define the meaning of the quick ones in exact.ts.

import { divideBig, type Rounding } from "../base/rounding.js";
import type { Decimal } from "./decimal.js";

export interface Fraction {
  readonly numerator: bigint;
  /** Positive. */
  readonly denominator: bigint;
}

export function fractionOf({ units, scale }: Decimal): Fraction {
  return { numerator: units, denominator: 10n ** BigInt(scale) };
}

function greatestCommonDivisor(left: bigint, right: bigint): bigint {
  let [larger, smaller] = [left < 0n ? -left : left, right];
  while (smaller !== 0n) [larger, smaller] = [smaller, larger % smaller];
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
  return numerator < 0n ? { numerator: -denominator, denominator: -numerator } : { numerator: denominator, denominator: numerator };
}

/** With negative digits it rounds to tens, hundreds and so on. */
export function roundFraction({ numerator, denominator }: Fraction, digits: number, rounding: Rounding): Decimal {
  const shift = 10n ** BigInt(Math.abs(digits));
  if (digits < 0) return { units: divideBig(numerator, denominator * shift, rounding) * shift, scale: 0 };
  return { units: divideBig(numerator * shift, denominator, rounding), scale: digits };
}

/** The fewest digits after the point that state it, or nothing if they never end. */
export function leastScale({ numerator, denominator }: Fraction): number | undefined {
  let rest = denominator / greatestCommonDivisor(numerator, denominator);
  let scale = 0;
  for (; rest % 10n === 0n; scale++) rest /= 10n;
  for (const prime of [2n, 5n]) for (; rest % prime === 0n; scale++) rest /= prime;
  return rest === 1n ? scale : undefined;
}
