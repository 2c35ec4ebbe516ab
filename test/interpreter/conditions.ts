import { compareDates, readDate } from "./dates.js";
import { readNumber } from "./numbers.js";
import { isBlank } from "./values.js";

export function holds(condition, current, scope, outer = {}) {
  const { col = outer.col, ignoreCase = outer.ignoreCase, flags = "", ...tests } = condition;
  const value = () => (col === undefined ? current : scope.read(col));
  const operand = (given) => (given.col === undefined ? String(given) : scope.read(given.col));
  const folded = (text = "") => (ignoreCase ? text.toLowerCase() : text);

  const nested = (inner) => holds(inner, current, scope, { col, ignoreCase });
  const someText = (given, fits) => [given].flat().some((one) => fits(folded(value()), folded(operand(one))));
  const areFilled = (bound) => ![value(), operand(bound)].some(isBlank);
  const byNumber = (bound) =>
    readNumber(value(), scope.formatOf(col)).comparedTo(readNumber(operand(bound), scope.formatOf(bound.col)));
  const byDate = (bound) => compareDates(readDate(value()), readDate(operand(bound)));

  const meanings = {
    all: (conditions) => conditions.every(nested),
    any: (conditions) => conditions.some(nested),
    not: (inner) => !nested(inner),
    equals: (given) => someText(given, (text, other) => text === other),
    in: (given) => someText(given, (text, other) => text === other),
    contains: (given) => someText(given, (text, part) => text.includes(part)),
    startsWith: (given) => someText(given, (text, part) => text.startsWith(part)),
    endsWith: (given) => someText(given, (text, part) => text.endsWith(part)),
    matches: (pattern) => new RegExp(pattern, ignoreCase ? `${flags}i` : flags).test(value() ?? ""),
    blank: (wanted) => isBlank(value()) === wanted,
    lt: (bound) => areFilled(bound) && byNumber(bound) < 0,
    lte: (bound) => areFilled(bound) && byNumber(bound) <= 0,
    gt: (bound) => areFilled(bound) && byNumber(bound) > 0,
    gte: (bound) => areFilled(bound) && byNumber(bound) >= 0,
    before: (bound) => areFilled(bound) && byDate(bound) < 0,
    after: (bound) => areFilled(bound) && byDate(bound) > 0,
  };
  return Object.entries(tests).every(([test, given]) => meanings[test](given));
}

const columnsIn = (part) =>
  typeof part === "object" ? Object.entries(part).flatMap(([key, inner]) => (key === "col" ? inner : columnsIn(inner))) : [];

/** For a condition on a whole row. Its columns are all worked out first, even those that cannot change the answer. */
export function rowMeets(condition, scope, outer = {}) {
  for (const name of columnsIn(condition)) scope.read(name);
  return holds(condition, undefined, scope, outer);
}
