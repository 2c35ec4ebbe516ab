import { helpers, js } from "../emit/code.js";
import { ABSENT, heap, isBlank } from "../emit/symbols.js";
import { defineTransformer } from "./definition.js";

const { hold } = helpers("memory/held", "hold");

export const fillDown = defineTransformer("fillDown", {
  description:
    "Fills a blank with the last value above it in the same input that was not blank, filtered and rejected rows included. " +
    "In a branch of `case` or `fallback`, it sees the rows that took another branch only if it comes first in its own.",
  examples: [
    {
      yaml: "{ type: fillDown }",
      rows: [
        ["Lamps", "Lamps"],
        ["", "Lamps"],
        ["Desks", "Desks"],
      ],
    },
  ],
  analyse(_spec, scope) {
    scope.has("fillDown");
    const id = scope.context.once(["fillDown"], () => ({ count: 0 })).count++;
    scope.beforeBranch?.push({ type: "fillDown", data: { id, fills: false }, place: {} });
    return { data: { id, fills: true } };
  },
  emit({ id, fills }, value, out) {
    const above = out.once(`fillDown ${id}`, () => out.inputState("Above", js`${hold}(${heap}, { value: ${ABSENT} })`));
    return js`if (!${isBlank}(${heap}, ${value})) ${above}.value = ${value};
      ${fills && js`else if (${above}.value !== ${ABSENT}) ${value} = ${above}.value;`}`;
  },
});
