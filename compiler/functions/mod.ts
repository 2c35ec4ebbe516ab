import { calculate } from "../formula/arithmetic.js";
import { defineFunction } from "../formula/function.js";

export const modFunction = defineFunction("mod(a, b)", {
  description: "The remainder, which has the sign of `b`.",
  examples: [
    ["mod(-25, 360)", "335"],
    ["mod(5.5, 2)", "1.5"],
  ],
  build: (site, a, b) => calculate(site, "mod", a, b),
});
