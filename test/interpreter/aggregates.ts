import { rowMeets } from "./conditions.js";
import { Decimal, readNumber } from "./numbers.js";
import { isBlank } from "./values.js";

/** What one row gives to an aggregate, if anything. */
export function contribution({ of, col, where }, scope) {
  if (where && !rowMeets(where, scope, { col })) return undefined;
  const cell = scope.read(col);
  if (isBlank(cell)) return undefined;
  return ["sum", "min", "max"].includes(of) ? readNumber(cell, scope.formatOf(col)) : cell;
}

export function total({ of, separator = " " }, contributions) {
  const cells = contributions.filter((cell) => cell !== undefined);
  if (of === "count") return String(cells.length);
  if (cells.length === 0) return undefined;
  if (of === "first") return cells[0];
  if (of === "last") return cells.at(-1);
  return of === "join" ? cells.join(separator) : Decimal[of](...cells).toFixed();
}
