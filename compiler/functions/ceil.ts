import { rounded } from "../formula/arithmetic.js";
import { defineFunction } from "../formula/function.js";

export const ceilFunction = defineFunction("ceil(x)", {
  description: "The least whole number that is not below it.",
  examples: [["ceil(7 / 3)", "3"]],
  build: (site, x) => rounded(site, x, { digits: 0, rounding: "ceil" }),
});
