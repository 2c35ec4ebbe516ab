import { calculate } from "../formula/arithmetic.js";
import { defineFunction } from "../formula/function.js";

export const minFunction = defineFunction("min(a, b, …)", {
  description: "The least of the numbers.",
  examples: [["min(10, 2.0, 7)", "2"]],
  build: (site, ...numbers) => numbers.reduce((left, right) => calculate(site, "min", left, right)),
});
