import { defineFunction } from "../formula/function.js";
import { aggregated } from "../formula/other-rows.js";
import type { Term } from "../formula/term.js";

export const countFunction = defineFunction("count(x?)", {
  description: "How many values in the row's group are not blank. Without `x` it counts the rows.",
  examples: [],
  overRows: [
    { formula: "count(x)", stage: "groupBy: [k]", columns: { k: ["a", "b", "a"], x: ["1", "", "2"] }, results: ["2", "0"] },
    { formula: "count()", stage: "groupBy: [k]", columns: { k: ["a", "b", "a"] }, results: ["2", "1"] },
  ],
  readsGroup: () => true,
  build: (site, x?: Term) => aggregated(site, "count", x),
});
