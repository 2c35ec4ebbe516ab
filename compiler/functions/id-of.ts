import { helpers, js } from "../code/code.js";
import { defineFunction } from "../formula/function.js";
import { inTurn, type Runner, runnerOf } from "../formula/other-rows.js";
import { textTerm } from "../formula/term.js";
import type { Operator } from "../language/expression.js";
import { numberKnown } from "../language/known.js";
import { node } from "../language/nodes.js";

const { Ids } = helpers("values/running", "Ids");

const ID_OF: Operator<Runner> = {
  name: "idOf",
  ignoresCurrent: true,
  effect: "running values",
  express: ({ data, args }, current, out) => js`${runnerOf(data, out)}.of(${out.express(args[0]!, current)})`,
};

export const idOfFunction = defineFunction("idOf(x)", {
  description:
    "1, 2, 3 and so on for each new value, in the order of first sight, and blank for a blank. Each call in the mapping has numbers of its own.",
  examples: [],
  overRows: [{ formula: "idOf(x)", columns: { x: ["north", "", "south", "north"] }, results: ["1", "", "2", "1"] }],
  build(site, x) {
    const { context, owner } = site.setting.scope;
    inTurn(site, "idOf", "running values");
    const key = owner.ways.asKey({ ...x.text(), place: x.place });
    return textTerm(
      site,
      node(ID_OF, { kind: Ids, id: context.nextKey("idOf", owner.target) }, { args: [key] }),
      numberKnown(".", 0, x.known.isFilled),
    );
  },
});
