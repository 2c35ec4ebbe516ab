import type { Assertion } from "../../runtime/faults/catalogue/cells.js";
import type { ConditionSpec } from "../../schema/condition.js";
import { js, literal } from "../code/code.js";
import { faults, state, tests, textOf } from "../code/symbols.js";
import { analyseCondition } from "../conditions/analyse.js";
import { not } from "../conditions/operators.js";
import type { Expr } from "../language/expression.js";
import { defineTransformer } from "../language/transformer.js";

const { failedAssertion } = faults("failedAssertion");

/** The value that the first test looks at. */
function subjectOf(test: Expr): Expr | undefined {
  return test.op.form === undefined ? test : test.args[0] && subjectOf(test.args[0]);
}

function describe(that: ConditionSpec, message: string | undefined): Assertion {
  const listed = that.in ?? (typeof that.equals === "string" ? [that.equals] : undefined);
  const hasOneTest = Object.keys(that).filter((key) => key !== "col" && key !== "ignoreCase").length === 1;
  return {
    ...(message === undefined ? { condition: that.formula?.replace(/^=\s+/, "").trim() ?? JSON.stringify(that) } : { message }),
    ...(listed && hasOneTest && { allowed: listed.map((value) => value ?? "") }),
  };
}

export const assert = defineTransformer("assert", {
  description: "A row error unless the [condition](language.md#conditions) holds. `--disable-asserts` turns it off.",
  examples: [
    {
      yaml: "{ type: assert, that: { gt: 0 }, message: must be positive }",
      rows: [
        ["5", "5"],
        ["-1", { error: "assert-failed" }],
      ],
    },
  ],
  passesOn: true,
  canFail: true,
  takesFraction: () => true,
  async analyse(spec, scope) {
    const { that, message } = spec;
    const condition = await analyseCondition(that, scope, true);
    const shown = (that.col !== undefined && subjectOf(condition)) || scope.operand(spec, undefined, scope.at());
    return {
      data: describe(that, message),
      args: [condition, shown],
      place: scope.place(spec, that.col),
    };
  },
  emit({ data, args: [condition, shown], place }, value, out) {
    const fault = js`${failedAssertion}(${textOf(out.express(shown!, value))}, ${out.moduleConstant("ASSERTION", literal(data))})`;
    return out.checking(js`if (${state}.asserting && ${out.express(not(condition!), value)}) ${out.refuse(fault, place)}`);
  },
  kernel: ({ args: [condition] }, values, out) => js`${tests}.declineIf(${out.vector(not(condition!), values)}, ${values})`,
});
