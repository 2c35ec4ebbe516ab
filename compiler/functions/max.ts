import { calculate } from "../formula/arithmetic.js";
import { defineFunction } from "../formula/function.js";
import { aggregated } from "../formula/other-rows.js";

export const maxFunction = defineFunction("max(a, …)", {
  description:
    "The greatest of several numbers. With one argument it is the greatest number in the row's group, or the latest date.",
  examples: [["max(10, 2.0, 7)", "10"]],
  overRows: [
    { formula: "max(x)", stage: "groupBy: [k]", columns: { k: ["a", "b", "a"], x: ["10", "", "2.0"] }, results: ["10", ""] },
    {
      formula: "max(date(x))",
      stage: "groupBy: [k]",
      columns: { k: ["a", "b", "a"], x: ["2024-03-01", "", "2023-12-31"] },
      results: ["2024-03-01", ""],
    },
  ],
  readsGroup: (count) => count === 1,
  build(site, first, ...others) {
    if (others.length === 0) return aggregated(site, first.type === "date" ? "latest" : "max", first);
    return others.reduce((left, right) => calculate(site, "max", left, right), first);
  },
});
