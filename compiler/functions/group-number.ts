import { js } from "../code/code.js";
import { fromInteger, heap, state } from "../code/symbols.js";
import { defineFunction } from "../formula/function.js";
import { inTurn } from "../formula/other-rows.js";
import { textTerm } from "../formula/term.js";
import type { Operator } from "../language/expression.js";
import { numberKnown } from "../language/known.js";
import { node } from "../language/nodes.js";

const GROUP_NUMBER: Operator<null> = {
  name: "groupNumber",
  ignoresCurrent: true,
  effect: "running values",
  express: () => js`${fromInteger}(${heap}, ${state}.groupNumber)`,
};

export const groupNumberFunction = defineFunction("groupNumber()", {
  description: "The number of the row's group among those that are written, from 1.",
  examples: [],
  overRows: [
    {
      formula: "groupNumber()",
      stage: "groupBy: { cols: [k], write: all }",
      columns: { k: ["a", "b", "a"] },
      results: ["1", "1", "2"],
    },
  ],
  build(site) {
    inTurn(site, "groupNumber", "running values");
    return textTerm(site, node(GROUP_NUMBER, null), numberKnown(".", 0, true));
  },
});
