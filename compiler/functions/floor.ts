import { rounded } from "../formula/arithmetic.js";
import { defineFunction } from "../formula/function.js";

export const floorFunction = defineFunction("floor(x)", {
  description: "The greatest whole number that is not above it.",
  examples: [["floor(-2.5)", "-3"]],
  build: (site, x) => rounded(site, x, { digits: 0, rounding: "floor" }),
});
