import { choiceTerm } from "../formula/choices.js";
import { defineFunction } from "../formula/function.js";
import { IF_FIGURE, IF_TEXT } from "../formula/operators.js";
import { textTerm } from "../formula/term.js";
import { textNode } from "../language/basics.js";
import type { Expr } from "../language/expression.js";
import { node } from "../language/nodes.js";

export const ifFunction = defineFunction("if(condition, value, …)", {
  description:
    "The value after the first condition that holds. Further pairs may follow, and last a value for when none holds; without that the result is blank. Only the chosen value is worked out.",
  examples: [
    ['if(qty > 10, "box", qty > 1, "bag", "single")', "bag", { qty: "4" }],
    ["if(qty = 0, 0, total / qty)", "0", { qty: "0", total: "5" }],
  ],
  build(site, ...args) {
    const parts = args.length % 2 === 0 ? [...args, textTerm(site, textNode(""))] : args;
    const tests = parts.filter((_, index) => index % 2 === 0 && index < parts.length - 1).map((condition) => condition.test());
    const withTests = (results: readonly Expr[]): Expr[] => results.flatMap((result, index) => [tests[index] ?? [], result].flat());
    return choiceTerm(site, {
      branches: parts.filter((_, index) => index % 2 === 1 || index === parts.length - 1),
      amongValues: (values) => node(IF_TEXT, null, { args: withTests(values) }),
      amongFigures: (figures) => node(IF_FIGURE, null, { args: withTests(figures) }),
    });
  },
});
