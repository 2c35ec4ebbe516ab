import { show } from "../../runtime/base/show.js";
import type { StageSpec } from "../../schema/mapping.js";
import { secondsOf } from "../dates/operators.js";
import type { Span } from "../diagnostics/reporter.js";
import { typeOf } from "../formula/term.js";
import type { Context } from "../language/context.js";
import type { Expr } from "../language/expression.js";
import { is } from "../language/nodes.js";
import type { SortPart } from "../language/plan.js";
import type { Scope } from "../language/scope.js";
import type { Known } from "../language/values.js";
import { asFigure, WRITE_FIGURE } from "../numbers/figures.js";

function warnIfSortedAsText(
  { reporter, numbers, datedColumns }: Context,
  key: string,
  { origin, isDateText }: Known,
  span: Span,
): void {
  const column = typeof origin?.cells === "string" ? origin.cells : undefined;
  const isNumber = [
    ...numbers.conversions.map(({ cells }) => cells),
    ...numbers.readings.map((reading) => reading.origin.cells),
  ].includes(column);
  const isDate = isDateText || (column !== undefined && datedColumns.has(column));
  if (!isDate && !(column !== undefined && isNumber)) return;
  const hint = `sort by = ${isDate ? "date(x, pattern)" : "number(x)"}, or by = text(x) if text is meant`;
  reporter.report("sorted-as-text", span, { key: show(key), what: isDate ? "a date" : "a number" }, { hint });
}

/** A condition is sorted as its word, since `false` comes before `true`. */
function comparable(value: Expr): Expr {
  const type = typeOf(value.known);
  if (is(value, WRITE_FIGURE) && value.data.scale === undefined) return value.args[0]!;
  return type === "number" ? asFigure(value) : type === "date" ? secondsOf(value) : value;
}

export async function analyseSortParts(spec: StageSpec, scope: Scope): Promise<SortPart[]> {
  const { context, owner } = scope;
  const { sort = [] } = spec;
  const parts: SortPart[] = [];
  for (const [index, key] of [sort].flat().entries()) {
    const { by, order = "asc" } = typeof key === "string" ? { by: key, order: undefined } : key;
    const span =
      typeof key === "object"
        ? context.places.of(key, "by")
        : typeof sort === "string"
          ? scope.at("sort")
          : context.places.of(sort, index);
    const value = await owner.ways.readKey(by, span, scope);
    if (typeOf(value.known) === "text" && !/^=\s+text\(/.test(by))
      context.lastChecks.push(() => warnIfSortedAsText(context, by, value.known, span));
    parts.push({ value: comparable(value), order });
  }
  return parts;
}
