import { helpers, js } from "../code/code.js";
import { choiceTerm } from "../formula/choices.js";
import { defineFunction } from "../formula/function.js";
import { IF_FIGURE, IF_TEXT } from "../formula/operators.js";
import { keptKnown, type Runner, runnerOf, running } from "../formula/other-rows.js";
import { type Term, textTerm } from "../formula/term.js";
import type { Operator } from "../language/expression.js";
import { node } from "../language/nodes.js";

const { Previous } = helpers("values/running", "Previous");

const PREVIOUS: Operator<Runner> = {
  name: "previous",
  ignoresCurrent: true,
  effect: "running values",
  express: ({ data }, _current, out) => js`${runnerOf(data, out)}.value`,
};

const IS_FIRST: Operator<Runner> = {
  ...PREVIOUS,
  name: "isFirst",
  form: "test",
  express: ({ data }, _current, out) => js`${runnerOf(data, out)}.isFirst`,
};

export const previousFunction = defineFunction("previous(x, else?)", {
  description: "The value of `x` in the row that was written before this one. The first row gets `else`, or a blank.",
  examples: [],
  overRows: [
    { formula: "x - previous(x, 0)", columns: { x: ["40", "45", "41"] }, results: ["40", "5", "-4"] },
    {
      formula: "previous(x)",
      stage: "groupBy: { cols: [k], write: all }",
      columns: { k: ["a", "b", "a"], x: ["red", "green", "blue"] },
      results: ["", "red", ""],
    },
  ],
  build(site, x, otherwise?: Term) {
    const runner = running(
      site,
      "previous",
      { kind: Previous, restarts: site.setting.scope.context.restartsWithGroups },
      x.value(),
    );
    const earlier = textTerm(site, node(PREVIOUS, runner), { ...keptKnown(x), isFilled: otherwise && x.known.isFilled });
    if (!otherwise) return earlier;
    const isFirst = node(IS_FIRST, runner);
    return choiceTerm(site, {
      branches: [otherwise, earlier],
      amongValues: (values) => node(IF_TEXT, null, { args: [isFirst, ...values] }),
      amongFigures: (figures) => node(IF_FIGURE, null, { args: [isFirst, ...figures] }),
    });
  },
});
