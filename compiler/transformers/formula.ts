import { defineTransformer } from "../language/transformer.js";
import { checkMarks } from "../numbers/analyse.js";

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
    const { decimal, thousands, outDecimal } = spec;
    checkMarks({ decimal, thousands, outDecimal }, scope);
    return scope.owner.ways.formula(spec, scope);
  },
});
