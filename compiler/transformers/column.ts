import { always, defineTransformer } from "../language/transformer.js";

export const column = defineTransformer("column", {
  description: "Gives another column's value, by the rule for [reading a name](language.md#reading-a-name).",
  examples: [{ yaml: "{ type: column, col: brand }", columns: { brand: ["Kite"] }, rows: [["anything", "Kite"]] }],
  ignoresInput: always,
  isHarmless: true,
  analyse({ col }, scope) {
    const { read, known } = scope.read(col, scope.at("col"));
    return { data: read, result: known };
  },
  express: (read, _value, out) => out.read(read),
});
