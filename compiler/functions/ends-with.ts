import { HAS_PART } from "../conditions/operators.js";
import { defineFunction } from "../formula/function.js";
import { testTerm } from "../formula/term.js";
import { node } from "../language/nodes.js";

export const endsWithFunction = defineFunction("endsWith(x, part)", {
  description: "Whether the part is at the end of the text. Case counts.",
  examples: [['endsWith("Lantern", "ern")', "true"]],
  build: (site, x, part) => testTerm(site, node(HAS_PART, "endsWith", { args: [x.text(), part.text()] })),
});
