import { HAS_PART } from "../conditions/operators.js";
import { defineFunction } from "../formula/function.js";
import { testTerm } from "../formula/term.js";
import { node } from "../language/nodes.js";

export const containsFunction = defineFunction("contains(x, part)", {
  description: "Whether the part occurs in the text. Case counts.",
  examples: [['contains("Lantern", "ant")', "true"]],
  build: (site, x, part) => testTerm(site, node(HAS_PART, "contains", { args: [x.text(), part.text()] })),
});
