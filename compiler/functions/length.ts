import { helpers, js } from "../code/code.js";
import { heap } from "../code/symbols.js";
import { numberTerm } from "../formula/arithmetic.js";
import { defineFunction } from "../formula/function.js";
import type { Operator } from "../language/expression.js";
import { node } from "../language/nodes.js";
import { defineExact, newRegister } from "../numbers/operators.js";

const { codePointCount } = helpers("values/parts", "codePointCount");

const LENGTH: Operator<null> = defineExact(
  "length",
  ({ args }, current, out) => js`${newRegister(out)}.setSmall(${codePointCount}(${heap}, ${out.express(args[0]!, current)}), 1)`,
);

export const lengthFunction = defineFunction("length(x)", {
  description: "How many characters the text has. Characters are code points.",
  examples: [['length("Größe")', "5"]],
  build: (site, x) => numberTerm(site, node(LENGTH, null, { args: [x.text()] }), { isFilled: true }),
});
