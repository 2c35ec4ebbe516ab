import type { Place } from "../../runtime/faults/fault.js";
import type { AnyOperator, Expr, Operator } from "./expression.js";
import type { Known } from "./values.js";

export interface NodeParts {
  readonly args?: readonly Expr[] | undefined;
  readonly known?: Known | undefined;
  readonly place?: Place | undefined;
}

/** The answer to one of an operator's questions, for one node. */
export function holds(answer: Operator<never>["canFail"], data: unknown): boolean {
  return typeof answer === "function" ? answer(data as never) : answer === true;
}

export function node<Data>(op: Operator<Data>, data: Data, { args = [], known = {}, place = {} }: NodeParts = {}): Expr<Data> {
  const usesCurrent = !holds(op.ignoresCurrent, data);
  return {
    op: op as AnyOperator,
    args,
    data,
    known,
    place,
    canFail: holds(op.canFail, data) || args.some(({ canFail }) => canFail),
    // A counter has an effect too, but it only reads what is there.
    leavesTrace: (op.effect !== undefined && usesCurrent) || args.some(({ leavesTrace }) => leavesTrace),
    readsCurrent: usesCurrent || args.some(({ readsCurrent }) => readsCurrent),
  };
}

export function is<Data>(expr: Expr, op: Operator<Data>): expr is Expr<Data> {
  return expr.op === (op as AnyOperator);
}

export function hasKernels({ op, data, args }: Expr): boolean {
  return op.kernel !== undefined && op.hasKernel?.(data as never) !== false && args.every(hasKernels);
}

export function readsAggregate({ op, args }: Expr): boolean {
  return op.effect === "aggregate" || args.some(readsAggregate);
}

/** Equal for things that compute the same, wherever in the mapping they stand. */
export function fingerprint(expr: Expr): string {
  const partsOf = ({ op, data, args, known }: Expr): unknown => [op.name, data, known.origin, args.map(partsOf)];
  return JSON.stringify(partsOf(expr), (key, inner) => (key === "place" ? undefined : inner));
}

/** The number that a text is spelled from, for those who can take it exactly. */
export function unspelled(expr: Expr): Expr {
  return expr.op.spells ? expr.args[0]! : expr;
}
