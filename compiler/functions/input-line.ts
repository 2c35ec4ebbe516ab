import { defineFunction } from "../formula/function.js";
import { textTerm } from "../formula/term.js";
import { readOf } from "../language/basics.js";
import { numberKnown } from "../language/known.js";

export const inputLineFunction = defineFunction("inputLine()", {
  description: "The line of the input on which the row starts, from 1.",
  examples: [["inputLine()", "2"]],
  build: (site) => textTerm(site, readOf({ read: { builtin: "inputLine" }, known: numberKnown(".", 0, true) })),
});
