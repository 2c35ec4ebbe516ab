import type { Span } from "../diagnostics/reporter.js";
import { CALCULATE } from "../formula/operators.js";
import { type FormulaSetting, parseFormula } from "../formula/parse.js";
import { FormulaFault } from "../formula/tokens.js";
import type { Expr } from "../language/expression.js";
import { numberKnown } from "../language/known.js";
import { node } from "../language/nodes.js";
import { defineTransformer } from "../language/transformer.js";
import { checkMarks, takeAsNumber } from "../numbers/analyse.js";
import { asNumber, NUMBER } from "../numbers/operators.js";

export const formula = defineTransformer("formula", {
  description:
    "Works out a [formula](language.md#formulas) in exact arithmetic, and rounds once, at the end. Without `scale` the result has the fewest digits that state it. " +
    "If every column that it reads is blank, so is the result. As a column's last transformer it makes the column a number in JSON and in row objects.",
  examples: [
    {
      yaml: '{ formula: { value: "{} * {Unit price} * 1.19", scale: 2 } }',
      columns: { "Unit price": ["1.10", "", "5"] },
      rows: [
        ["3", "3.93"],
        ["", ""],
        ["", { error: "blank-operand" }],
      ],
    },
    {
      yaml: "{ formula: { value: credit - debit, blank: zero } }",
      columns: { credit: ["12.50", ""], debit: ["", "0.1"] },
      rows: [
        ["", "12.5"],
        ["", "-0.1"],
      ],
    },
    {
      yaml: '{ formula: "days(input, paid) / 7" }',
      columns: { paid: ["2024-03-05", "2024-03-05"] },
      rows: [
        ["2024-02-20", "2"],
        ["2024-03-04", { error: "endless-quotient" }],
      ],
    },
  ],
  analyse(spec, scope) {
    const { value: text, blank = "error", decimal, thousands, scale, rounding, outDecimal } = spec;
    checkMarks({ decimal, thousands, outDecimal }, scope);
    const written = decimal === undefined && thousands === undefined ? undefined : { decimal: decimal ?? ".", thousands };
    const inMapping = (span: Span): Span => scope.context.reporter.within(scope.at("value"), text, span);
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
    return node(
      CALCULATE,
      { text, blank, result: { scale, rounding, outDecimal } },
      { args: [number, ...operands.values()], known },
    );
  },
});
