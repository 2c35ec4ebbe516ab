import { defineFunction } from "../formula/function.js";
import { aggregated } from "../formula/other-rows.js";

export const firstFunction = defineFunction("first(x)", {
  description: "The first value in the row's group that is not blank.",
  examples: [],
  overRows: [
    {
      formula: "first(x)",
      stage: "groupBy: [k]",
      columns: { k: ["a", "b", "a"], x: ["", "red", "blue"] },
      results: ["blue", "red"],
    },
  ],
  readsGroup: () => true,
  build: (site, x) => aggregated(site, "first", x),
});
