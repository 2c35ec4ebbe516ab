import { numberTerm } from "../formula/arithmetic.js";
import { defineFunction } from "../formula/function.js";
import { aggregated } from "../formula/other-rows.js";
import { node } from "../language/nodes.js";
import { CALCULATION } from "../numbers/figures.js";

export const avgFunction = defineFunction("avg(x)", {
  description: "Their exact mean, which may have no last digit, and so is mostly put in `fixed`.",
  examples: [],
  overRows: [
    {
      formula: "fixed(avg(x), 2)",
      stage: "groupBy: [k]",
      columns: { k: ["a", "b", "a"], x: ["1", "", "2"] },
      results: ["1.50", ""],
    },
  ],
  readsGroup: () => true,
  build(site, x) {
    const args = [aggregated(site, "sum", x).figure(), aggregated(site, "count", x).figure()];
    const mean = node(CALCULATION, { operation: "divide", rule: {} }, { args, place: x.place });
    return numberTerm(site, mean, { isFilled: x.known.isFilled, mayBeFraction: true, column: x.known.column });
  },
});
