// The operators that only formulas lower to.

import { type Code, helpers, join, js, literal } from "../code/code.js";
import { heap, numbers, tests } from "../code/symbols.js";
import { branchesOf } from "../conditions/choice.js";
import type { Expr, Form, Operator } from "../language/expression.js";
import { node } from "../language/nodes.js";

const { isTrue, unlessBlank } = helpers("values/formula-text", "isTrue", "unlessBlank");

/** `{}`. Inside a formula, a function's own chain has another current value. */
export const GIVEN: Operator<null> = {
  name: "given",
  ignoresCurrent: true,
  express: (_node, _current, out) => out.given,
  kernel: (_node, _current, out) => out.given,
};

const giving = (form: Form): Operator<null> => ({
  name: `giving ${form}`,
  ...(form !== "text" && { form }),
  express({ args }, current, out) {
    out.given = current;
    return out.express(args[0]!, current);
  },
  kernel({ args }, current, out) {
    out.given = out.named(current);
    return out.vector(args[0]!, out.given);
  },
});
const GIVING = { text: giving("text"), test: giving("test") };

/** For a whole formula that reads `{}`. */
export function withGiven(formula: Expr): Expr {
  return node(GIVING[formula.op.form === "test" ? "test" : "text"], null, { args: [formula], known: formula.known });
}

/** Its arguments are as those of `CHOICE`, but it is an expression. */
const picking = (form: "text" | "exact", kit: Code): Operator<null> => ({
  name: `if ${form}`,
  ...(form === "exact" && { form }),
  ignoresCurrent: true,
  express(choice, current, out) {
    const branches = branchesOf(choice).map(
      ({ test, result }) => js`${out.express(test, current)} ? ${out.express(result, current)} :`,
    );
    return js`(${branches}
      ${out.express(choice.args.at(-1)!, current)})`;
  },
  kernel: (choice, current, out) =>
    branchesOf(choice).reduceRight(
      (otherwise, { test, result }) =>
        out.named(
          js`${kit}.pick(${out.vector(test, current)}, ${out.vector(result, current)}, ${otherwise})`,
          `${out.row.subject} choice`,
        ),
      out.vector(choice.args.at(-1)!, current),
    ),
});
export const IF_TEXT = picking("text", tests);
export const IF_FIGURE = picking("exact", numbers);

const firstFilled = (form: "text" | "exact", kit: Code, orUndefined: (value: Code) => Code): Operator<null> => ({
  name: `first filled ${form}`,
  ...(form === "exact" && { form }),
  ignoresCurrent: true,
  express({ args }, current, out) {
    const options = args.map((option) => out.express(option, current));
    return js`(${join([...options.slice(0, -1).map(orUndefined), options.at(-1)], " ?? ")})`;
  },
  kernel: ({ args }, current, out) =>
    args
      .map((option) => out.named(out.vector(option, current), `${out.row.subject} option`))
      .reduceRight((later, option) => js`${kit}.pick(${kit}.blank(${option}), ${later}, ${option})`),
});
export const FIRST_FILLED_TEXT = firstFilled("text", tests, (value) => js`${unlessBlank}(${heap}, ${value})`);
export const FIRST_FILLED_FIGURE = firstFilled("exact", numbers, (figure) => figure);

export const TRUTH: Operator<boolean> = {
  name: "truth",
  form: "test",
  ignoresCurrent: true,
  express: ({ data }) => literal(data),
  kernel: ({ data }) => js`${tests}.always(${literal(data)})`,
};

export const IS_TRUE: Operator<null> = {
  name: "isTrue",
  form: "test",
  ignoresCurrent: true,
  canFail: true,
  express: ({ args, place }, current, out) => js`${isTrue}(${heap}, ${out.express(args[0]!, current)}, ${out.place(place)})`,
  kernel: ({ args }, current, out) =>
    js`${tests}.isTrue(${out.vector(args[0]!, current)}, ${out.text("true")}, ${out.text("false")})`,
};

/** Passes on a current value that is a boolean, or blank. */
export const CHECK_BOOLEAN: Operator<null> = {
  name: "checkBoolean",
  passesOn: true,
  canFail: true,
  emit: ({ place }, value, out) => js`${isTrue}(${heap}, ${value}, ${out.place(place)});`,
  kernel: (_node, values, out) =>
    js`${tests}.pick(${tests}.isTrue(${values}, ${out.text("true")}, ${out.text("false")}), ${values}, ${values})`,
};
