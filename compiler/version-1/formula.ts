import type { SpecOf } from "../../schema/transformers.js";
import { FormulaFault } from "../formula/fault.js";
import type { Expr } from "../language/expression.js";
import { numberKnown } from "../language/known.js";
import { node } from "../language/nodes.js";
import type { Scope } from "../language/scope.js";
import { takeAsNumber } from "../numbers/analyse.js";
import { asNumber, NUMBER } from "../numbers/operators.js";
import { CALCULATE } from "./operators.js";
import { type FormulaSetting, parseFormula } from "./parse-formula.js";

/** In version 1 a formula is arithmetic alone, and words such as `in` are names. */
export function analyseArithmetic(spec: SpecOf<"formula">, scope: Scope): Expr {
  const { value: text, blank = "error", decimal, thousands, scale, rounding, outDecimal } = spec;
  const written = decimal === undefined && thousands === undefined ? undefined : { decimal: decimal ?? ".", thousands };
  const inMapping = scope.context.reporter.locator(scope.at("value"), text);
  const operands = new Map<string | undefined, Expr>();
  const numbers = new Map<Expr, Expr>();
  const takeName: FormulaSetting["takeName"] = (name, span, as) => {
    const operand = operands.get(name) ?? scope.operand(spec, name, inMapping(span));
    const { column, constant } = operand.known;
    operands.set(name, operand);
    if (as === "number" && !written) takeAsNumber(operand, inMapping(span), scope);
    // The format holds for this formula alone, but it makes other plain readings doubtful.
    if (as === "number" && written)
      scope.context.numbers.conversions.push({ format: written, cells: undefined, column, span: scope.at() });
    if (name === undefined && constant === null)
      throw new FormulaFault("reads {}, but nothing comes before it", span, "name the column, as in {Net price}");
    if (!numbers.has(operand)) numbers.set(operand, asNumber(operand, written));
    return as === "number" ? numbers.get(operand)! : operand;
  };

  let number: Expr = node(NUMBER, "0");
  try {
    number = parseFormula(text, {
      takeName,
      rounding: rounding ?? "halfUp",
      isZeroIfBlank: blank === "zero",
      place: scope.place(spec),
    });
  } catch (error) {
    if (!(error instanceof FormulaFault)) throw error;
    scope.report("bad-formula", inMapping(error.span), { cause: error.cause }, { hint: error.hint });
  }
  const areFilled = [...operands.values()].map(({ known }) => known.isFilled);
  const isFilled = areFilled.every(Boolean) || (blank !== "keep" && areFilled.some(Boolean));
  const known = numberKnown(outDecimal ?? ".", scale ?? "fewest", isFilled);
  return node(CALCULATE, { text, blank, result: { scale, rounding, outDecimal } }, { args: [number, ...operands.values()], known });
}
