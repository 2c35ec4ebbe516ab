import { defineFunction } from "../formula/function.js";
import { testTerm } from "../formula/term.js";

export const blankFunction = defineFunction("blank(x)", {
  description: "Whether the value is empty or only white space. A table's miss counts as a blank here.",
  examples: [["blank(note)", "true", { note: " " }]],
  build: (site, x) => testTerm(site, x.forgiving.isBlank()),
});
