import { js } from "../code/code.js";
import { fromInteger, heap, state } from "../code/symbols.js";
import { defineFunction } from "../formula/function.js";
import { inTurn } from "../formula/other-rows.js";
import { textTerm } from "../formula/term.js";
import type { Operator } from "../language/expression.js";
import { numberKnown } from "../language/known.js";
import { node } from "../language/nodes.js";

const ROW_IN_GROUP: Operator<null> = {
  name: "rowInGroup",
  ignoresCurrent: true,
  effect: "row groups",
  express: () => js`${fromInteger}(${heap}, ${state}.index - ${state}.groupFirstIndex + 1)`,
};

export const rowInGroupFunction = defineFunction("rowInGroup()", {
  description: "The row's number among those of its group that are written, from 1.",
  examples: [],
  overRows: [
    {
      formula: "rowInGroup()",
      stage: "groupBy: { cols: [k], write: all }",
      columns: { k: ["a", "b", "a"] },
      results: ["1", "2", "1"],
    },
  ],
  build(site) {
    inTurn(site, "rowInGroup", "row groups");
    return textTerm(site, node(ROW_IN_GROUP, null), numberKnown(".", 0, true));
  },
});
