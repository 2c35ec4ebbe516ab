import { defineFunction } from "../formula/function.js";
import type { Term } from "../formula/term.js";
import { padded } from "./pad.js";

export const padEndFunction = defineFunction("padEnd(x, size, with?)", {
  description: "Like `pad`, but fills up from the right.",
  examples: [['padEnd("ab", 4, ".")', "ab.."]],
  build: (site, x, size, filler?: Term) => padded(site, "end", x, size, filler),
});
