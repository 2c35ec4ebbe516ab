import { js } from "../code/code.js";
import { tests } from "../code/symbols.js";
import type { Expr, Operator } from "../language/expression.js";

export interface Branch {
  readonly test: Expr;
  readonly result: Expr;
}

/** Its arguments are tests and their results in turn, and last the result if no test holds. */
export const CHOICE: Operator<null> = {
  name: "choice",
  emit(choice, value, out) {
    const otherwise = out.assign(choice.args.at(-1)!, value);
    const branches = branchesOf(choice).map(
      ({ test, result }, index) => js`${index > 0 && js`} else`} if (${out.express(test, value)}) {
      ${out.assign(result, value)}`,
    );
    return js`${branches}
      ${otherwise.text !== "" && [js`} else {`, otherwise]}
    }`;
  },
  kernel: (choice, current, out) =>
    branchesOf(choice).reduceRight(
      (otherwise, { test, result }) =>
        out.named(
          js`${tests}.pick(${out.vector(test, current)}, ${out.vector(result, current)}, ${otherwise})`,
          `${out.row.subject} choice`,
        ),
      out.vector(choice.args.at(-1)!, current),
    ),
};

export function branchesOf({ args }: Expr): Branch[] {
  return Array.from({ length: args.length >> 1 }, (_, index) => ({ test: args[2 * index]!, result: args[2 * index + 1]! }));
}
