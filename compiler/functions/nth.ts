import { helpers, js, literal } from "../code/code.js";
import { heap } from "../code/symbols.js";
import { choiceTerm } from "../formula/choices.js";
import { defineFunction } from "../formula/function.js";
import type { Operator } from "../language/expression.js";
import { constantKnown } from "../language/known.js";
import { node } from "../language/nodes.js";

const { nthFilled } = helpers("values/formula-text", "nthFilled");

const NTH: Operator<null> = {
  name: "nth",
  ignoresCurrent: true,
  express({ args }, current, out) {
    const [position, ...values] = args.map((arg) => out.express(arg, current));
    return js`${nthFilled}(${heap}, ${position}, ${literal(values)})`;
  },
};

export const nthFunction = defineFunction("nth(n, a, …)", {
  description: "The n-th of the values that are not blank, from 1. It is blank if there are fewer.",
  examples: [["nth(2, street, extra, town)", "Leeds", { street: "1 Mill Lane", extra: "", town: "Leeds" }]],
  build(site, n, ...branches) {
    const position = n.whole({ name: "n", least: 1 });
    return choiceTerm(site, {
      branches,
      chosen: [...branches.map(({ known }) => known), constantKnown("")],
      amongValues: (values) => node(NTH, null, { args: [position, ...values] }),
    });
  },
});
