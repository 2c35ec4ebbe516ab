import { js, NOTHING } from "../emit/code.js";
import { badValue, heap, isBlank, state } from "../emit/symbols.js";
import { defineTransformer, whenFilled } from "./definition.js";

export const required = defineTransformer("required", {
  description: "A row error if the value is blank. `--disable-asserts` turns it off.",
  examples: [
    {
      yaml: "{ type: required }",
      rows: [
        ["A1", "A1"],
        [" ", { error: "required" }],
      ],
    },
  ],
  passesOn: true,
  analyse: ({ disable = false }, { input }) => ({ data: { disable }, result: disable ? {} : whenFilled(input) }),
  emit: ({ disable }, value, out, place) =>
    disable
      ? NOTHING
      : js`if (${isBlank}(${heap}, ${value}) && ${state}.asserting) throw ${badValue}(${heap}, ${value}, "required", "is blank, but a value is required", ${out.place(place)});`,
});
