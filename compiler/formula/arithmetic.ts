// Each operator hands a blank on if all of its operands are blank, and refuses one beside an operand that is not.
// So the same holds for a whole stretch of arithmetic.

import { parsePlain } from "../../runtime/values/decimal.js";
import type { BlankRule, Operation } from "../../runtime/values/figures.js";
import { leastScale } from "../../runtime/values/fraction.js";
import type { Expr } from "../language/expression.js";
import { numberKnown } from "../language/known.js";
import { node } from "../language/nodes.js";
import type { Known } from "../language/values.js";
import { CALCULATION, PACK, ROUND_FIGURE, SIGN_OF_FIGURE, WRITE_FIGURE } from "../numbers/figures.js";
import { NUMBER, type Rounded } from "../numbers/operators.js";
import { FIRST_FILLED_FIGURE } from "./operators.js";
import { placeIn, type Site, Term } from "./term.js";

export const MOST_DIGITS = 1000;

type Facts = Pick<Known, "isFilled" | "mayBeFraction" | "column"> & { readonly isConstant?: boolean | undefined };

/** A number that is written with the fewest digits. */
export function numberTerm(site: Site, figure: Expr, { isFilled, isConstant, mayBeFraction, column }: Facts): Term {
  const value = (): Expr => (mayBeFraction ? node(PACK, null, { args: [figure] }) : node(WRITE_FIGURE, {}, { args: [figure] }));
  const known = { ...numberKnown(".", "fewest", isFilled), mayBeFraction, column };
  return new Term(site, { known, value, figure: () => figure, isConstant });
}

const factsOf = ({ known: { isFilled, mayBeFraction, column }, parts: { isConstant } }: Term): Facts => ({
  isFilled,
  mayBeFraction,
  column,
  isConstant,
});

/** Under `blank: zero`, a blank counts as 0. */
export function orZero({ setting }: Site, figure: Expr): Expr {
  return setting.blank === "zero" ? node(FIRST_FILLED_FIGURE, null, { args: [figure, node(NUMBER, "0")] }) : figure;
}

/** Notes a column that the formula counts with, as the result of `blank: zero` is blank if they all are. */
export function noteOperand(term: Term): void {
  const { blank, blankTests } = term.site.setting;
  if (blank === "zero" && !term.parts.isConstant && !term.parts.isArithmetic) blankTests.push(term.isBlank());
}

function operand(term: Term): Expr {
  noteOperand(term);
  return term.parts.isConstant || term.parts.isArithmetic ? term.figure() : orZero(term.site, term.figure());
}

export function blankRule(left: Term, right: Term): BlankRule {
  if (left.site.setting.blank !== "error") return {};
  const refuses = (side: Term, other: Term): boolean => !other.parts.isConstant && !(side.parts.isConstant && side.known.isFilled);
  return { ...(refuses(left, right) && { left: left.place }), ...(refuses(right, left) && { right: right.place }) };
}

/** What is known of a result from two operands. */
export function factsOfBoth(left: Term, right: Term): Facts {
  const operands = [left, right].filter(({ parts }) => !parts.isConstant);
  const isFilled =
    (left.known.isFilled && right.known.isFilled) ||
    (left.site.setting.blank !== "keep" && operands.some(({ known }) => known.isFilled));
  return { isFilled, isConstant: operands.length === 0, column: operands[0]?.known.column };
}

export function arithmetic(site: Site, figure: Expr, facts: Facts): Term {
  return new Term(site, { ...numberTerm(site, figure, facts).parts, isArithmetic: true });
}

/** Whether every decimal has a quotient by it that ends. */
function dividesEvenly({ parts: { decimal } }: Term): boolean {
  const units = decimal === undefined ? undefined : parsePlain(decimal.replace("-", ""))!.units;
  return units !== undefined && leastScale({ numerator: 1n, denominator: units }) !== undefined;
}

export function calculate(site: Site, operation: Operation, left: Term, right: Term): Term {
  const divides = operation === "divide" || operation === "mod";
  if (divides && /^[-0.]+$/.test(right.parts.decimal ?? "")) throw right.fault("divides by zero");
  const args = [operand(left), operand(right)];
  const figure = node(
    CALCULATION,
    { operation, rule: blankRule(left, right) },
    { args, place: placeIn(site.setting, right.known.column) },
  );
  const mayBeFraction = left.known.mayBeFraction || right.known.mayBeFraction || (operation === "divide" && !dividesEvenly(right));
  return arithmetic(site, figure, { ...factsOfBoth(left, right), mayBeFraction });
}

export function changeSign(site: Site, change: "negate" | "abs", of: Term): Term {
  return arithmetic(site, node(SIGN_OF_FIGURE, change, { args: [operand(of)] }), factsOf(of));
}

export function rounded(site: Site, of: Term, how: Rounded): Term {
  return arithmetic(site, node(ROUND_FIGURE, how, { args: [operand(of)] }), { ...factsOf(of), mayBeFraction: false });
}

/** Written with just so many digits, or with the fewest. */
export function written(
  site: Site,
  of: Term,
  { scale, outDecimal = "." }: { scale?: number | undefined; outDecimal?: string | undefined },
): Term {
  const { rounding } = site.setting;
  const figure = operand(of);
  const format = {
    scale,
    rounding: rounding === "halfUp" ? undefined : rounding,
    outDecimal: outDecimal === "." ? undefined : outDecimal,
  };
  return new Term(site, {
    known: { ...numberKnown(outDecimal, scale ?? "fewest", of.known.isFilled), column: of.known.column },
    value: () => node(WRITE_FIGURE, format, { args: [figure] }),
    figure: scale === undefined ? undefined : () => node(ROUND_FIGURE, { digits: scale, rounding }, { args: [figure] }),
    isConstant: of.parts.isConstant,
    isArithmetic: true,
  });
}
