import { js } from "../code/code.js";
import { faults, state, textOf } from "../code/symbols.js";
import { analyseCondition } from "../conditions/analyse.js";
import { emitCondition } from "../conditions/emit.js";
import type { Condition, Read } from "../language/plan.js";
import { defineTransformer } from "../language/transformer.js";

const { failedAssertion } = faults("failedAssertion");

/** The column that the first test looks at, if it names one. */
function firstRead(condition: Condition): Read | undefined {
  if ("conditions" in condition) return condition.conditions[0] && firstRead(condition.conditions[0]);
  return condition.kind === "not" ? firstRead(condition.condition) : condition.subject.read;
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
  async analyse(spec, scope) {
    const { that, message } = spec;
    const condition = await analyseCondition(that, scope, true);
    const shown = that.col === undefined ? undefined : firstRead(condition);
    return {
      data: {
        condition,
        shown,
        place: scope.place(spec, that.col),
        message: message ?? JSON.stringify(that),
      },
    };
  },
  emit({ condition, shown, place, message }, value, out) {
    const fault = js`${failedAssertion}(${textOf(shown ? out.read(shown) : value)}, ${message})`;
    return out.checking(js`if (${state}.asserting && !${emitCondition(condition, value, out, true)}) ${out.refuse(fault, place)}`);
  },
});
