import { defineTransformer } from "../language/transformer.js";
import { checkMarks } from "../numbers/analyse.js";

export const formula = defineTransformer("formula", {
  description:
    "The long spelling of a [formula](language.md#formulas), with keys for what its text cannot say: another way to round, another decimal point, and what a blank operand means. " +
    "With `blank: zero` a blank operand counts as 0, unless all are blank. With `blank: keep` one blank operand makes the result blank.",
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
  takesFraction: () => true,
  analyse(spec, scope) {
    const { decimal, thousands, outDecimal } = spec;
    checkMarks({ decimal, thousands, outDecimal }, scope);
    return scope.owner.ways.formula(spec, scope);
  },
});
