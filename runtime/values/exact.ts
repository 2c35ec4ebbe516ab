import { BIG_ONE, BIG_ZERO } from "../base/big.js";
import { divideSafe, type Rounding } from "../base/rounding.js";
import { divisionByZero } from "../faults/catalogue/cells.js";
import type { Place } from "../faults/fault.js";
import { parsePlain } from "./decimal.js";
import { addFractions, type Fraction, fractionOf, inverse, multiplyFractions, roundFraction } from "./fraction.js";
import { powerOfTen, SAFE } from "./short-number.js";

/**
 * A register for exact arithmetic: each operation changes it, and returns it.
 * It holds a fraction in doubles while both parts are safe integers, and goes over to big ones when they are not.
 */
export class Exact {
  numerator = 0;
  denominator = 1;
  /** If it is there, the doubles mean nothing. */
  big: Fraction | undefined;

  /** `text` is a plain decimal. */
  constructor(text?: string) {
    if (text !== undefined) this.setFraction(fractionOf(parsePlain(text)!));
  }

  get fraction(): Fraction {
    return this.big ?? { numerator: BigInt(this.numerator), denominator: BigInt(this.denominator) };
  }

  set(other: Exact): this {
    this.numerator = other.numerator;
    this.denominator = other.denominator;
    this.big = other.big;
    return this;
  }

  /** For safe integers. */
  setSmall(numerator: number, denominator: number): this {
    this.numerator = numerator;
    this.denominator = denominator;
    this.big = undefined;
    return this;
  }

  setFraction(fraction: Fraction): this {
    this.setSmall(Number(fraction.numerator), Number(fraction.denominator));
    if (!(Math.abs(this.numerator) + this.denominator < SAFE)) this.big = fraction;
    return this;
  }

  add(other: Exact, sign: 1 | -1 = 1): this {
    const own = this.denominator;
    const { denominator } = other;
    // Decimals have powers of ten below the line, so the larger of those serves both.
    const larger = Math.max(own, denominator);
    const common = own === denominator || Number.isInteger(larger / Math.min(own, denominator)) ? larger : own * denominator;
    const left = this.numerator * (common / own);
    const right = other.numerator * (common / denominator);
    if (!this.big && !other.big && Math.abs(left) + Math.abs(right) + common < SAFE)
      return this.setSmall(left + sign * right, common);
    return this.setFraction(addFractions(this.fraction, other.fraction, BigInt(sign)));
  }

  subtract(other: Exact): this {
    return this.add(other, -1);
  }

  multiply(other: Exact): this {
    const numerator = this.numerator * other.numerator;
    const denominator = this.denominator * other.denominator;
    if (!this.big && !other.big && Math.abs(numerator) + denominator < SAFE) return this.setSmall(numerator, denominator);
    return this.setFraction(multiplyFractions(this.fraction, other.fraction));
  }

  divide(other: Exact, place: Place): this {
    if (other.big ? other.big.numerator === BIG_ZERO : other.numerator === 0) throw divisionByZero().at(place);
    const numerator = this.numerator * other.denominator * Math.sign(other.numerator);
    const denominator = this.denominator * Math.abs(other.numerator);
    if (!this.big && !other.big && Math.abs(numerator) + denominator < SAFE) return this.setSmall(numerator, denominator);
    return this.setFraction(multiplyFractions(this.fraction, inverse(other.fraction)));
  }

  negate(): this {
    return this.big
      ? this.setFraction({ ...this.big, numerator: -this.big.numerator })
      : this.setSmall(0 - this.numerator, this.denominator);
  }

  abs(): this {
    return (this.big ? this.big.numerator < BIG_ZERO : this.numerator < 0) ? this.negate() : this;
  }

  /** Below, at or above zero as it is to the other. */
  compare(other: Exact): number {
    const left = this.numerator * other.denominator;
    const right = other.numerator * this.denominator;
    if (!this.big && !other.big && Math.abs(left) + Math.abs(right) < SAFE) return left - right;
    return Number(addFractions(this.fraction, other.fraction, -BIG_ONE).numerator);
  }

  min(other: Exact): this {
    return this.compare(other) > 0 ? this.set(other) : this;
  }

  max(other: Exact): this {
    return this.compare(other) < 0 ? this.set(other) : this;
  }

  round(digits: number, rounding: Rounding): this {
    const shift = digits < 0 ? Number.NaN : powerOfTen(digits);
    const shifted = this.numerator * shift;
    if (!this.big && Math.abs(shifted) + shift < SAFE) return this.setSmall(divideSafe(shifted, this.denominator, rounding), shift);
    return this.setFraction(fractionOf(roundFraction(this.fraction, digits, rounding)));
  }
}
