import { defineFunction } from "../formula/function.js";
import { aggregated } from "../formula/other-rows.js";

export const sumFunction = defineFunction("sum(x)", {
  description: "The exact sum of the values in the row's group that are not blank. With none it is blank.",
  examples: [],
  overRows: [
    { formula: "sum(x)", stage: "groupBy: [k]", columns: { k: ["a", "b", "a"], x: ["0.10", "", "0.2"] }, results: ["0.3", ""] },
    {
      formula: "sum(if(x > 1, x))",
      stage: "groupBy: [k]",
      columns: { k: ["a", "b", "a"], x: ["1", "5", "2"] },
      results: ["2", "5"],
    },
  ],
  readsGroup: () => true,
  build: (site, x) => aggregated(site, "sum", x),
});
