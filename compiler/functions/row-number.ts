import { js } from "../code/code.js";
import { fromInteger, heap, state } from "../code/symbols.js";
import { defineFunction } from "../formula/function.js";
import { inTurn } from "../formula/other-rows.js";
import { textTerm } from "../formula/term.js";
import type { Operator } from "../language/expression.js";
import { numberKnown } from "../language/known.js";
import { node } from "../language/nodes.js";

const ROW_NUMBER: Operator<null> = {
  name: "rowNumber",
  ignoresCurrent: true,
  effect: "counters",
  express: () => js`${fromInteger}(${heap}, ${state}.index + 1)`,
};

export const rowNumberFunction = defineFunction("rowNumber()", {
  description: "The row's number among those that are written, from 1.",
  examples: [],
  overRows: [{ formula: "rowNumber()", stage: "distinct: [k]", columns: { k: ["a", "a", "b"] }, results: ["1", "2"] }],
  build(site) {
    inTurn(site, "rowNumber", "counters");
    return textTerm(site, node(ROW_NUMBER, null), numberKnown(".", 0, true));
  },
});
