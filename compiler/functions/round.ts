import { MOST_DIGITS, rounded } from "../formula/arithmetic.js";
import { defineFunction } from "../formula/function.js";
import type { Term } from "../formula/term.js";

export const roundFunction = defineFunction("round(x, digits?)", {
  description:
    "Rounds, with halves away from zero. Negative digits round to tens, hundreds and so on. The result has the fewest digits; for a set number of them, use `fixed`.",
  examples: [
    ["round(2.499, 2)", "2.5"],
    ["round(1250, -2)", "1300"],
  ],
  build(site, x, digits?: Term) {
    const count = digits?.wholeConstant({ name: "digits", least: -MOST_DIGITS, most: MOST_DIGITS }) ?? 0;
    return rounded(site, x, { digits: count, rounding: site.setting.rounding });
  },
});
