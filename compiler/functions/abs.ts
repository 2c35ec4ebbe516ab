import { changeSign } from "../formula/arithmetic.js";
import { defineFunction } from "../formula/function.js";

export const absFunction = defineFunction("abs(x)", {
  description: "The number without its sign.",
  examples: [["abs(-2.50)", "2.5"]],
  build: (site, x) => changeSign(site, "abs", x),
});
