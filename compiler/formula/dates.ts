import { dateKnown, MOVE_DATE, type Move, TIME_BETWEEN } from "../dates/operators.js";
import { followedBy } from "../language/basics.js";
import type { Expr } from "../language/expression.js";
import { node } from "../language/nodes.js";
import { arithmetic, blankRule, factsOfBoth, noteOperand, orZero } from "./arithmetic.js";
import { type Site, type Term, textTerm } from "./term.js";

export function moved(site: Site, date: Term, move: Move, ...args: Expr[]): Term {
  const known = { ...dateKnown(date.known.isFilled), column: date.known.column };
  return textTerm(site, followedBy(date.date(), node(MOVE_DATE, move, { args, known, place: date.place })));
}

/** It is part of a stretch of arithmetic, whose operands the two dates are. */
export function timeBetween(site: Site, unit: "days" | "seconds", from: Term, to: Term): Term {
  for (const date of [from, to]) noteOperand(date);
  const args = [from, to].map((date) => ({ ...date.date(), place: date.place }));
  const figure = node(TIME_BETWEEN, { unit, rule: blankRule(from, to) }, { args });
  return arithmetic(site, orZero(site, figure), factsOfBoth(from, to));
}
