import { type FindName, indexNames } from "../base/names.js";
import type { BoundExpansion, Expansion } from "../contracts/columns.js";
import { madeColumnExists, nothingToExpand } from "../faults/catalogue/columns.js";
import type { Fault } from "../faults/fault.js";

/** The input columns that an expansion names. */
export function sourcesOf(expansion: Expansion | undefined): readonly string[] {
  if (!expansion || "isCounted" in expansion) return [];
  return "col" in expansion ? [expansion.col] : (expansion.cols ?? []);
}

/** The columns that it adds. */
export function madeBy(expansion: Expansion | undefined): readonly string[] {
  if (!expansion) return [];
  if ("nameAs" in expansion) return [expansion.nameAs, expansion.as];
  return expansion.as === undefined || ("col" in expansion && expansion.as === expansion.col) ? [] : [expansion.as];
}

export function bindExpansion(expansion: Expansion, names: readonly string[], find: FindName): BoundExpansion {
  const all = [...names.keys()];
  const named = new Set(sourcesOf(expansion).flatMap(find));
  const pattern = "matching" in expansion && expansion.matching !== undefined ? new RegExp(expansion.matching) : undefined;
  const taken = all.filter((position) => named.has(position) || pattern?.test(names[position]!));
  const kept = "col" in expansion ? all : all.filter((position) => !taken.includes(position));
  const namesAt = (positions: readonly number[]): string[] => positions.map((position) => names[position]!);
  return { kept, taken, takenNames: namesAt(taken), names: [...namesAt(kept), ...madeBy(expansion)] };
}

/** The made rows with only the columns that are read, which spares copying the others for each of them. */
export function narrowExpansion(bound: BoundExpansion, read: readonly number[]): BoundExpansion {
  const { kept, taken, names } = bound;
  const stays = (position: number): boolean =>
    position >= kept.length || read.includes(position) || taken.includes(kept[position]!);
  return { ...bound, kept: kept.filter((_, position) => stays(position)), names: names.filter((_, position) => stays(position)) };
}

/** Finds names in the made rows. */
export function findExpanded({ kept, names }: BoundExpansion, find: FindName): FindName {
  return (name) => {
    const made = names.indexOf(name, kept.length);
    return made >= 0
      ? [made]
      : find(name)
          .map((position) => kept.indexOf(position))
          .filter((position) => position >= 0);
  };
}

/** What is wrong with expanding an input with these columns. */
export function expansionFault(expansion: Expansion, { kept, taken, names }: BoundExpansion): Fault | undefined {
  if (taken.length === 0 && !("isCounted" in expansion)) return nothingToExpand(names.slice(0, kept.length));
  const clash = madeBy(expansion).find((name) => names.indexOf(name) < kept.length);
  return clash === undefined ? undefined : madeColumnExists().at({ column: clash });
}

/** The names of the made rows, for declared columns. */
export function expandNames(expansion: Expansion, names: readonly string[]): readonly string[] {
  return bindExpansion(
    expansion,
    names,
    indexNames(names, () => true),
  ).names;
}
