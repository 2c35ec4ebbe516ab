import { js } from "../code/code.js";
import { ABSENT, heap, isBlank, state } from "../code/symbols.js";
import { defineTransformer, eitherOrigin } from "../language/transformer.js";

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
    scope.context.fillingSteps.add(scope.owner.step!);
    const id = scope.context.nextNumber("fillDown");
    scope.beforeBranch?.push({ type: "fillDown", data: { id, fills: false }, place: {} });
    return { data: { id, fills: true }, result: { origin: eitherOrigin([scope.input]) } };
  },
  emit({ id, fills }, value, out) {
    const above = out.columnState("Above", `fillDown ${id}`, (name) => js`${state}.above(${name}, ${out.fillPhase})`);
    return js`if (!${isBlank}(${heap}, ${value})) ${above}.value = ${value};
      ${fills && js`else if (${above}.value !== ${ABSENT}) ${value} = ${above}.value;`}`;
  },
});
