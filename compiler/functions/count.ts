import { defineFunction } from "../formula/function.js";
import { aggregated } from "../formula/other-rows.js";
import { doubt, type Term } from "../formula/term.js";

export const countFunction = defineFunction("count(x?)", {
  description: "How many values in the row's group are not blank. Without `x` it counts the rows.",
  examples: [],
  overRows: [
    { formula: "count(x)", stage: "groupBy: [k]", columns: { k: ["a", "b", "a"], x: ["1", "", "2"] }, results: ["2", "0"] },
    { formula: "count()", stage: "groupBy: [k]", columns: { k: ["a", "b", "a"] }, results: ["2", "1"] },
  ],
  readsGroup: () => true,
  build(site, x?: Term) {
    if (x?.parts.test)
      doubt(
        x.site,
        "counts every row, as a condition is never blank",
        "to count the rows that meet it, write count(if(condition, 1))",
      );
    return aggregated(site, "count", x);
  },
});
