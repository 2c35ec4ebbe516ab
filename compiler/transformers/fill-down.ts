import { js } from "../emit/code.js";
import { ABSENT, heap, isBlank } from "../emit/symbols.js";
import { defineTransformer } from "./definition.js";

export const fillDown = defineTransformer("fillDown", {
  description:
    "Fills a blank with the last value above it in the same input that was not blank, filtered and rejected rows included.",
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
    return { data: null };
  },
  emit(_data, value, out) {
    const above = out.inputState("Above", js`${heap}.hold({ value: ${ABSENT} })`);
    return js`if (!${isBlank}(${heap}, ${value})) ${above}.value = ${value};
      else if (${above}.value !== ${ABSENT}) ${value} = ${above}.value;`;
  },
});
