import type { Condition, Read } from "../analyse/plan.js";
import { js } from "../emit/code.js";
import { emitCondition } from "../emit/conditions.js";
import { badValue, heap, state } from "../emit/symbols.js";
import { defineTransformer } from "./definition.js";

/** The column that the first test looks at, if it names one. */
function firstRead(condition: Condition): Read | undefined {
  if ("conditions" in condition) return condition.conditions[0] && firstRead(condition.conditions[0]);
  return condition.kind === "not" ? firstRead(condition.condition) : condition.read;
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
    const condition = await scope.condition(that);
    const shown = that.col === undefined ? undefined : firstRead(condition);
    return {
      data: {
        condition,
        shown,
        place: scope.place(spec, that.col),
        complaint: `fails the assertion: ${message ?? JSON.stringify(that)}`,
      },
    };
  },
  emit({ condition, shown, place, complaint }, value, out) {
    const fault = js`${badValue}(${heap}, ${shown ? out.read(shown) : value}, "assert-failed", ${complaint}, ${out.place(place)})`;
    return js`if (${state}.asserting && !${emitCondition(condition, value, out, true)}) throw ${fault};`;
  },
});
