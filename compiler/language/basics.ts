// The operators that everything else is built with.

import type { Place } from "../../runtime/faults/fault.js";
import { js } from "../code/code.js";
import { tests } from "../code/symbols.js";
import type { Expr, Operator } from "./expression.js";
import { constantKnown } from "./known.js";
import { holds, node } from "./nodes.js";
import type { Known, Read, Resolved } from "./values.js";

export const CURRENT: Operator<null> = {
  name: "current",
  passesOn: true,
  express: (_node, current) => current,
  kernel: (_node, current) => current,
};

export const READ: Operator<Read> = {
  name: "read",
  ignoresCurrent: true,
  express: ({ data }, _current, out) => out.read(data),
  kernel: ({ data, known, place }, _current, out) =>
    out.named(out.read(data), data.input ?? data.param ?? place.column ?? known.column),
};

export const TEXT: Operator<string | null> = {
  name: "text",
  ignoresCurrent: true,
  express: ({ data }, _current, out) => out.text(data),
  kernel: ({ data }, _current, out) => out.text(data),
};

/** Each argument is worked out in turn, and becomes the current value. */
export const CHAIN: Operator<null> = {
  name: "chain",
  ignoresCurrent: true,
  emit: ({ args }, value, out) => js`${args.map((link) => out.assign(link, value))}`,
  kernel: ({ args }, current, out) =>
    args.reduce((value, link, index) => {
      // An error stands even if a later link has no use for the value.
      const mayHideError = (link.args.length > 0 || !link.readsCurrent) && args.slice(0, index).some(({ canFail }) => canFail);
      const given = link.readsCurrent ? out.named(value) : value;
      return mayHideError ? js`${tests}.after(${given}, ${out.vector(link, given)})` : out.vector(link, given);
    }, current),
};

export const current = (known: Known, place?: Place): Expr => node(CURRENT, null, { known, place });
export const readOf = ({ read, known }: Resolved, place?: Place): Expr<Read> => node(READ, read, { known, place });
export const textNode = (text: string | null): Expr => node(TEXT, text, { known: constantKnown(text) });

export function chainOf(links: readonly Expr[], known: Known): Expr {
  if (links.length === 0) return current(known);
  if (links.length === 1) return { ...links[0]!, known };
  // Only its first link can see the value from outside.
  return { ...node(CHAIN, null, { args: links, known }), readsCurrent: links[0]!.readsCurrent };
}

export function linksOf(expr: Expr): readonly Expr[] {
  return expr.op === CHAIN ? expr.args : expr.op === CURRENT ? [] : [expr];
}

/** What an expression makes of a constant, if that can be told without running it. Null is absent. */
export function fold(expr: Expr, constant: string | null | undefined): string | null | undefined {
  let text = constant;
  for (const { op, data } of linksOf(expr)) {
    if (text === undefined) return undefined;
    if (!holds(op.skipsBlank, data) || text?.trim()) text = op.fold?.(data as never, text ?? "");
  }
  return text;
}

/** A value, and then what is done with it. */
export function followedBy(value: Expr, link: Expr): Expr {
  // What does not read the value has been worked out from a constant.
  return link.readsCurrent ? chainOf([...linksOf(value), ...linksOf(link)], link.known) : link;
}
