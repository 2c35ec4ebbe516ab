import { defineTransformer } from "../language/transformer.js";

export const column = defineTransformer("column", {
  description: "Gives another column's value, by the rule for [reading a name](language.md#reading-a-name).",
  examples: [{ yaml: "{ type: column, col: brand }", columns: { brand: ["Kite"] }, rows: [["anything", "Kite"]] }],
  analyse: ({ col }, scope) => scope.read(col, scope.at("col")),
});
