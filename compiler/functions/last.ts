import { defineFunction } from "../formula/function.js";
import { aggregated } from "../formula/other-rows.js";

export const lastFunction = defineFunction("last(x)", {
  description: "The last value in the row's group that is not blank.",
  examples: [],
  overRows: [
    { formula: "last(x)", stage: "groupBy: [k]", columns: { k: ["a", "b", "a"], x: ["red", "", "blue"] }, results: ["blue", ""] },
  ],
  readsGroup: () => true,
  build: (site, x) => aggregated(site, "last", x),
});
