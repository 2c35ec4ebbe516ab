// The numbers of version 2's formulas, which may be blank.

import { blankBesideNumber, notWholeNumber } from "../faults/catalogue/formulas.js";
import type { Place } from "../faults/fault.js";
import { decimalText } from "./decimal.js";
import { Exact } from "./exact.js";
import { leastScale, roundFraction } from "./fraction.js";

/** An exact number, or undefined for a blank. */
export type Figure = Exact | undefined;

export type Operation = "add" | "subtract" | "multiply" | "divide" | "mod" | "min" | "max";

/** For each side: where it is a row error that this side is blank and the other is not. Beside a constant it is none. */
export interface BlankRule {
  readonly left?: Place;
  readonly right?: Place;
}

const SHOWN_DIGITS = 6;

/** For two operands, of which at least one is blank. */
export function blankResult(rule: BlankRule, isLeftBlank: boolean, isRightBlank: boolean): undefined {
  const place = isLeftBlank === isRightBlank ? undefined : isLeftBlank ? rule.left : rule.right;
  if (place) throw blankBesideNumber().at(place);
  return undefined;
}

/** One operator of a formula, with a register for its result. */
export class Calculation {
  private readonly operation: Operation;
  private readonly rule: BlankRule;
  private readonly place: Place;
  private readonly result = new Exact();

  constructor(operation: Operation, rule: BlankRule = {}, place: Place = {}) {
    this.operation = operation;
    this.rule = rule;
    this.place = place;
  }

  of(left: Figure, right: Figure): Figure {
    if (!left || !right) return blankResult(this.rule, !left, !right);
    const result = this.result.set(left);
    switch (this.operation) {
      case "add":
        return result.add(right);
      case "subtract":
        return result.subtract(right);
      case "multiply":
        return result.multiply(right);
      case "divide":
        return result.divide(right, this.place);
      case "mod":
        return result.divide(right, this.place).round(0, "floor").multiply(right).negate().add(left);
      case "min":
        return result.min(right);
      case "max":
        return result.max(right);
    }
  }
}

/** So that it can be changed, though it may be a constant's register. */
export function copyInto(register: Exact, figure: Figure): Figure {
  return figure && register.set(figure);
}

/** Below, at or above zero as the left is to the right. With a blank it is NaN, which fails every comparison. */
export function compareFigures(left: Figure, right: Figure): number {
  return left && right ? left.compare(right) : Number.NaN;
}

/** What a function takes as a count or a position. */
export interface WholeRange {
  /** How a message calls it. */
  readonly name: string;
  readonly least?: number;
  readonly most?: number;
}

export function wholeNumber(figure: Figure, range: WholeRange, place: Place): number {
  if (!figure) throw notWholeNumber("", range).at(place);
  const { numerator, denominator, big } = figure;
  const isWhole = big ? leastScale(big) === 0 : numerator % denominator === 0;
  const number = big ? Number(big.numerator / big.denominator) : numerator / denominator;
  if (isWhole && Number.isSafeInteger(number) && number >= (range.least ?? number) && number <= (range.most ?? number))
    return number;
  const { fraction } = figure;
  throw notWholeNumber(decimalText(roundFraction(fraction, leastScale(fraction) ?? SHOWN_DIGITS, "down"), "."), range).at(place);
}
