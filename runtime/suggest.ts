import { show } from "./errors.js";

/** Edits from one text to another, where swapping neighbours counts as one. */
function distance(from: string, to: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let row = 1; row <= from.length; row++) {
    const current = [row];
    for (let at = 1; at <= to.length; at++) {
      const swapped = row > 1 && at > 1 && from[row - 1] === to[at - 2] && from[row - 2] === to[at - 1];
      const change = from[row - 1] === to[at - 1] ? previous[at - 1]! : 1 + (swapped ? older[at - 2]! : previous[at - 1]!);
      current.push(Math.min(change, previous[at]! + 1, current[at - 1]! + 1));
    }
    [older, previous] = [previous, current];
  }
  return previous[to.length]!;
}

const simplify = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, "");

/** The candidates closest to `name`, if any is close enough to be a slip. */
export function nearest(name: string, candidates: Iterable<string>): string[] {
  const wanted = simplify(name);
  let least = wanted.length < 3 ? 0 : Math.min(3, Math.floor(wanted.length / 3));
  let best: string[] = [];
  for (const candidate of new Set(candidates)) {
    const other = simplify(candidate);
    if (Math.abs(other.length - wanted.length) > least) continue;
    const edits = distance(wanted, other);
    if (edits < least) [least, best] = [edits, []];
    if (edits === least) best.push(candidate);
  }
  return best.slice(0, 3);
}

export function didYouMean(name: string, candidates: Iterable<string>): string | undefined {
  const names = nearest(name, candidates);
  return names.length > 0 ? `did you mean ${names.map(show).join(" or ")}?` : undefined;
}
