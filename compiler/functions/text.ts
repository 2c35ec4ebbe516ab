import { defineFunction } from "../formula/function.js";
import { textTerm } from "../formula/term.js";
import { cutFrom } from "../language/known.js";

export const textFunction = defineFunction("text(x)", {
  description: "The value as it is written, as text.",
  examples: [['text(1.50) = "1.50"', "true"]],
  build: (site, x) =>
    textTerm(site, x.text(), {
      ...cutFrom(x.known),
      isFilled: x.known.isFilled,
      literals: x.known.literals,
      column: x.known.column,
    }),
});
