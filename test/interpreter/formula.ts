import { daysBetween, readDate, secondsBetween } from "./dates.js";
import { Decimal, readNumber, round } from "./numbers.js";
import { fail, isBlank } from "./values.js";

/** A tree of `{ digits }`, `{ name }` and `{ operator, operands }`. The current value has the empty name. */
function parse(formula) {
  const tokens = formula.match(/\{[^}]*\}|[\w.]+|\S/g);
  const take = (...wanted) => wanted.includes(tokens[0]) && tokens.shift();
  const series = (operand, operators) => () => {
    let tree = operand();
    while (operators.includes(tokens[0])) tree = { operator: tokens.shift(), operands: [tree, operand()] };
    return tree;
  };
  const sum = series(series(factor, ["*", "/"]), ["+", "-"]);
  function untilBracket() {
    const operands = [sum()];
    while (take(",", ")") === ",") operands.push(sum());
    return operands;
  }
  function factor() {
    if (take("-")) return { operator: "-", operands: [{ digits: "0" }, factor()] };
    if (take("(")) return untilBracket()[0];
    const token = tokens.shift();
    if (take("(")) return { operator: token, operands: untilBracket() };
    return /^\d/.test(token) ? { digits: token } : { name: token.replace(/[{}]/g, "") };
  }
  return sum();
}

const namesIn = ({ name, operands = [] }) => (name === undefined ? operands.flatMap(namesIn) : [name]);

// Fractions keep `a / 3 * 3` exact.
const fraction = (top, bottom = 1) => ({ top: new Decimal(top), bottom: new Decimal(bottom) });
const quotient = ({ top, bottom }) => top.div(bottom);
const ascending = (fractions) => fractions.toSorted((a, b) => quotient(a).comparedTo(quotient(b)));

const INTERVALS = { days: daysBetween, seconds: secondsBetween };
const OPERATORS = {
  "+": ([a, b]) => fraction(a.top.times(b.bottom).plus(b.top.times(a.bottom)), a.bottom.times(b.bottom)),
  "-": ([a, b]) => fraction(a.top.times(b.bottom).minus(b.top.times(a.bottom)), a.bottom.times(b.bottom)),
  "*": ([a, b]) => fraction(a.top.times(b.top), a.bottom.times(b.bottom)),
  "/": ([a, b]) => (b.top.isZero() ? fail("division-by-zero") : fraction(a.top.times(b.bottom), a.bottom.times(b.top))),
  abs: ([a]) => fraction(a.top.abs(), a.bottom.abs()),
  floor: ([a]) => fraction(quotient(a).floor()),
  ceil: ([a]) => fraction(quotient(a).ceil()),
  min: (all) => ascending(all)[0],
  max: (all) => ascending(all).at(-1),
  round: ([a, digits], rounding) => fraction(round(quotient(a), quotient(digits).toNumber(), rounding)),
};

export function calculate(current, { value: formula, scale, rounding, blank = "error" }, scope) {
  const tree = parse(formula);
  const read = (name) => (name === "" ? current : scope.read(name));
  const blanks = namesIn(tree).map((name) => isBlank(read(name)));
  if (blanks.includes(true)) {
    if (!blanks.includes(false) || blank === "keep") return undefined;
    if (blank === "error") fail("blank-operand");
  }

  function evaluate({ digits, name, operator, operands }) {
    if (digits) return fraction(digits);
    if (!operator) return fraction(isBlank(read(name)) ? 0 : readNumber(read(name), scope.formatOf(name)));
    if (operator in OPERATORS) return OPERATORS[operator](operands.map(evaluate), rounding);
    const ends = operands.map((end) => read(end.name));
    return fraction(ends.some(isBlank) ? 0 : INTERVALS[operator](...ends.map((end) => readDate(end))));
  }

  const result = quotient(evaluate(tree));
  if (scale !== undefined) return round(result, scale, rounding).toFixed(scale);
  // Only a quotient that never ends comes near to using up the precision.
  return result.precision() > Decimal.precision / 2 ? fail("endless-quotient") : result.toFixed();
}
