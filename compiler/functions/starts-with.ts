import { HAS_PART } from "../conditions/operators.js";
import { defineFunction } from "../formula/function.js";
import { testTerm } from "../formula/term.js";
import { node } from "../language/nodes.js";

export const startsWithFunction = defineFunction("startsWith(x, part)", {
  description: "Whether the part is at the start of the text. Case counts.",
  examples: [['startsWith("Lantern", "Lan")', "true"]],
  build: (site, x, part) => testTerm(site, node(HAS_PART, "startsWith", { args: [x.text(), part.text()] })),
});
