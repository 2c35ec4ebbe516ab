import { calculate } from "../formula/arithmetic.js";
import { defineFunction } from "../formula/function.js";
import { aggregated } from "../formula/other-rows.js";

export const minFunction = defineFunction("min(a, …)", {
  description: "The least of several numbers. With one argument it is the least number in the row's group, or the earliest date.",
  examples: [["min(10, 2.0, 7)", "2"]],
  overRows: [
    { formula: "min(x)", stage: "groupBy: [k]", columns: { k: ["a", "b", "a"], x: ["10", "", "2.0"] }, results: ["2", ""] },
    {
      formula: "min(date(x))",
      stage: "groupBy: [k]",
      columns: { k: ["a", "b", "a"], x: ["2024-03-01", "", "2023-12-31"] },
      results: ["2023-12-31", ""],
    },
  ],
  readsGroup: (count) => count === 1,
  build(site, first, ...others) {
    if (others.length === 0) return aggregated(site, first.type === "date" ? "earliest" : "min", first);
    return others.reduce((left, right) => calculate(site, "min", left, right), first);
  },
});
