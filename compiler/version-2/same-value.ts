import { foldCase } from "../../runtime/base/names.js";
import type { WrittenFormat } from "../../runtime/values/decimal.js";
import { CHAIN, READ } from "../language/basics.js";
import type { Expr } from "../language/expression.js";
import { is } from "../language/nodes.js";
import { number } from "../transformers/number.js";
import { trim } from "../transformers/trim.js";

const flatLinks = (expr: Expr): readonly Expr[] => (expr.op === CHAIN ? expr.args.flatMap(flatLinks) : [expr]);

function changesNothing(link: Expr, { decimal = ".", thousands }: Partial<WrittenFormat> = {}): boolean {
  if (!is(link, number)) return link.op.passesOn === true || is(link, trim);
  const { data } = link;
  return (data.multiply ?? data.add ?? data.scale) === undefined && data.decimal === decimal && data.thousands === thousands;
}

/** Whether a value is the input column of this name, which is at most trimmed, checked, or read as a number in the input's format. */
export function keepsValueOf(name: string, value: Expr, written: WrittenFormat | undefined): boolean {
  const [first, ...others] = flatLinks(value);
  const isColumn = is(first!, READ) && first.data.input !== undefined && foldCase(first.data.input) === foldCase(name);
  return isColumn && others.every((link) => changesNothing(link, written));
}
