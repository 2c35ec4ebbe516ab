import type { Span } from "../diagnostics/reporter.js";
import { emitFormula, type Formula } from "../formula/emit.js";
import { type Expression, parseFormula, type TakeName } from "../formula/parse.js";
import { FormulaFault } from "../formula/tokens.js";
import type { Scope } from "../language/scope.js";
import { defineTransformer, numberKnown } from "../language/transformer.js";
import { checkMarks, takeAsNumber } from "../numbers/analyse.js";

export const formula = defineTransformer<"formula", Formula>("formula", {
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
  ignoresInput: ({ operands }) => operands.every(({ read }) => read),
  analyse(spec, scope) {
    const { value: text, blank = "error", decimal, thousands, scale, rounding, outDecimal } = spec;
    checkMarks({ decimal, thousands, outDecimal }, scope);
    const written = decimal === undefined && thousands === undefined ? undefined : { decimal: decimal ?? ".", thousands };
    const inMapping = (span: Span): Span => scope.context.reporter.within(scope.at("value"), text, span);
    const taken = new Map<string | undefined, ReturnType<Scope["operand"]>>();
    const repeated: number[] = [];
    const takeName: TakeName<number> = (name, span, as) => {
      if (taken.has(name)) repeated.push([...taken.keys()].indexOf(name));
      const { operand, known } = taken.get(name) ?? scope.operand(spec, name, inMapping(span));
      taken.set(name, { operand, known });
      if (as === "number" && !written) takeAsNumber(operand, known, inMapping(span), scope);
      // The format holds for this formula alone, but it makes other plain readings doubtful.
      if (as === "number" && written)
        scope.context.numbers.conversions.push({ format: written, cells: undefined, column: known.column, span: scope.at() });
      if (name === undefined && known.constant === null)
        throw new FormulaFault("reads {}, but nothing comes before it", span, "name the column, as in {Net price}");
      return [...taken.keys()].indexOf(name);
    };

    let expression: Expression<number> = { kind: "number", text: "0" };
    try {
      expression = parseFormula(text, takeName);
    } catch (error) {
      if (!(error instanceof FormulaFault)) throw error;
      scope.report("bad-formula", inMapping(error.span), { cause: error.cause }, { hint: error.hint });
    }
    const areFilled = [...taken.values()].map(({ known }) => known.isFilled);
    const isFilled = areFilled.every(Boolean) || (blank !== "keep" && areFilled.some(Boolean));
    const operands = [...taken.values()].map(({ operand }) => operand);
    return {
      data: { text, expression, operands, repeated, blank, written, result: { scale, rounding, outDecimal } },
      result: numberKnown(outDecimal ?? ".", isFilled),
    };
  },
  emit: emitFormula,
});
