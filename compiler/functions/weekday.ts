import { js } from "../code/code.js";
import { dateMover } from "../dates/operators.js";
import { numberTerm } from "../formula/arithmetic.js";
import { defineFunction } from "../formula/function.js";
import type { Operator } from "../language/expression.js";
import { node } from "../language/nodes.js";
import { defineExact, newRegister } from "../numbers/operators.js";

const WEEKDAY: Operator<null> = defineExact(
  "weekday",
  ({ args, place }, current, out) =>
    js`${dateMover(out)}.weekday(${out.express(args[0]!, current)}, ${newRegister(out)}, ${out.place(place)})`,
  { canFail: true },
);

export const weekdayFunction = defineFunction("weekday(d)", {
  description: "From 1 for Monday to 7 for Sunday.",
  examples: [['weekday("2024-03-03")', "7"]],
  build: (site, d) => numberTerm(site, node(WEEKDAY, null, { args: [d.date()], place: d.place }), { isFilled: d.known.isFilled }),
});
