import { defineFunction } from "../formula/function.js";
import { textTerm } from "../formula/term.js";
import { readOf } from "../language/basics.js";

export const inputNameFunction = defineFunction("inputName()", {
  description: "The name of the row's file, without its folder. It is blank if the input has none.",
  examples: [['coalesce(inputName(), "text")', "text"]],
  build: (site) => textTerm(site, readOf({ read: { builtin: "inputName" }, known: {} })),
});
