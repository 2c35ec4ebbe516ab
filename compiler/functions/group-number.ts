import { helpers, js } from "../code/code.js";
import { fromInteger, heap } from "../code/symbols.js";
import { defineFunction } from "../formula/function.js";
import { type Runner, runnerOf, running } from "../formula/other-rows.js";
import { textTerm } from "../formula/term.js";
import type { Operator } from "../language/expression.js";
import { numberKnown } from "../language/known.js";
import { node } from "../language/nodes.js";

const { GroupNumber } = helpers("values/running", "GroupNumber");

const GROUP_NUMBER: Operator<Runner> = {
  name: "groupNumber",
  ignoresCurrent: true,
  effect: "running values",
  express: ({ data }, _current, out) => js`${fromInteger}(${heap}, ${runnerOf(data, out)}.number)`,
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
  build: (site) =>
    textTerm(site, node(GROUP_NUMBER, running(site, "groupNumber", { kind: GroupNumber })), numberKnown(".", 0, true)),
});
