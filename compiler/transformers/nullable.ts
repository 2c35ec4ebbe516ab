import { NOTHING } from "../code/code.js";
import { typeOf } from "../formula/term.js";
import { defineTransformer } from "../language/transformer.js";

export const nullable = defineTransformer("nullable", {
  description:
    "As the last transformer, makes blank text `null` in JSON and in row objects, as a blank number, boolean or date is anyway. It changes nothing in CSV.",
  examples: [
    {
      yaml: "nullable",
      rows: [
        ["red", "red"],
        ["", ""],
      ],
    },
  ],
  passesOn: true,
  analyse: (_spec, { input }) => ({
    data: null,
    known: typeOf(input) === "text" && input.type?.name !== "list" ? { type: { name: "string", isNullable: true } } : {},
  }),
  emit: () => NOTHING,
  kernel: (_node, values) => values,
});
