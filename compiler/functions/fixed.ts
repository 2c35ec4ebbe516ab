import { MOST_DIGITS, written } from "../formula/arithmetic.js";
import { defineFunction } from "../formula/function.js";

export const fixedFunction = defineFunction("fixed(x, digits)", {
  description: "Rounds, with halves away from zero, and is written with just that many digits after the point.",
  examples: [
    ["fixed(10 / 3, 2)", "3.33"],
    ["fixed(2, 2)", "2.00"],
  ],
  build: (site, x, digits) => written(site, x, { scale: digits.wholeConstant({ name: "digits", least: 0, most: MOST_DIGITS }) }),
});
