import { calculate } from "../formula/arithmetic.js";
import { defineFunction } from "../formula/function.js";

export const maxFunction = defineFunction("max(a, b, …)", {
  description: "The greatest of the numbers.",
  examples: [["max(10, 2.0, 7)", "10"]],
  build: (site, ...numbers) => numbers.reduce((left, right) => calculate(site, "max", left, right)),
});
