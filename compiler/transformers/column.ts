import { defineTransformer } from "../language/transformer.js";

export const column = defineTransformer("column", {
  description: "Gives the value of a [name](language.md#names).",
  examples: [{ yaml: "{ type: column, col: brand }", columns: { brand: ["Kite"] }, rows: [["anything", "Kite"]] }],
  analyse: ({ col }, scope) => scope.read(col, scope.at("col")),
});
