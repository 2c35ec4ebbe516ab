import { helpers, js } from "../code/code.js";
import { numberTerm } from "../formula/arithmetic.js";
import { defineFunction } from "../formula/function.js";
import { type Runner, runnerOf, running } from "../formula/other-rows.js";
import { node } from "../language/nodes.js";
import { defineExact } from "../numbers/operators.js";

const { RunningSum } = helpers("values/running", "RunningSum");

const RUNNING_SUM = defineExact<Runner>("runningSum", ({ data }, _current, out) => js`${runnerOf(data, out)}.sum`, {
  effect: "running values",
});

export const runningSumFunction = defineFunction("runningSum(x)", {
  description:
    "The sum of `x` over the rows that are written, up to this one. A blank adds nothing, so it is 0 before the first value.",
  examples: [],
  overRows: [
    { formula: "runningSum(x)", columns: { x: ["", "2.50", "-1"] }, results: ["0", "2.5", "1.5"] },
    {
      formula: "runningSum(x)",
      stage: "groupBy: { cols: [k], write: all }",
      columns: { k: ["a", "b", "a"], x: ["1", "5", "2"] },
      results: ["1", "3", "5"],
    },
  ],
  build(site, x) {
    const runner = running(
      site,
      "runningSum",
      { kind: RunningSum, restarts: site.setting.scope.context.restartsWithGroups },
      x.figure(),
    );
    return numberTerm(site, node(RUNNING_SUM, runner), {
      isFilled: true,
      mayBeFraction: x.known.mayBeFraction,
      column: x.known.column,
    });
  },
});
