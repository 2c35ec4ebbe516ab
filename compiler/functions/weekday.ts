import { js } from "../code/code.js";
import { fromInteger, heap } from "../code/symbols.js";
import { dateMover } from "../dates/operators.js";
import { defineFunction } from "../formula/function.js";
import { textTerm } from "../formula/term.js";
import { followedBy } from "../language/basics.js";
import type { Operator } from "../language/expression.js";
import { numberKnown } from "../language/known.js";
import { node } from "../language/nodes.js";

const WEEKDAY: Operator<null> = {
  name: "weekday",
  skipsBlank: true,
  canFail: true,
  express: ({ place }, value, out) => js`${fromInteger}(${heap}, ${dateMover(out)}.weekday(${value}, ${out.place(place)}))`,
};

export const weekdayFunction = defineFunction("weekday(d)", {
  description: "From 1 for Monday to 7 for Sunday.",
  examples: [['weekday("2024-03-03")', "7"]],
  build: (site, d) =>
    textTerm(site, followedBy(d.date(), node(WEEKDAY, null, { known: numberKnown(".", 0, d.known.isFilled), place: d.place }))),
});
