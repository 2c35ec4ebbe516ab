import { show } from "./show.js";

/** Bounds the recursion. */
const LONGEST_COMPARED = 200;
const MOST_EDITS = 3;

/** Whether so many edits lead from one text to the other, where swapping neighbours counts as one. */
function isWithin(from: string, to: string, edits: number): boolean {
  if (from === to) return true;
  if (from[0] === to[0]) return isWithin(from.slice(1), to.slice(1), edits);
  if (edits === 0) return false;
  const fitsWithout = (ofFrom: number, ofTo: number): boolean => isWithin(from.slice(ofFrom), to.slice(ofTo), edits - 1);
  const isSwapped = from[0] === to[1] && from[1] === to[0];
  return fitsWithout(1, 0) || fitsWithout(0, 1) || fitsWithout(1, 1) || (isSwapped && fitsWithout(2, 2));
}

const simplify = (name: string): string =>
  name
    .slice(0, LONGEST_COMPARED)
    .toLowerCase()
    .replace(/[\s_-]/g, "");

/** The candidates closest to `name`, if any is close enough to be a slip. */
export const nearest = (name: string, candidates: Iterable<string>): string[] => {
  const wanted = simplify(name);
  const distinct = [...new Set(candidates)];
  let best: string[] = [];
  for (let edits = 0; !best.length && edits <= Math.min(MOST_EDITS, wanted.length / 3); edits++)
    best = distinct.filter((candidate) => isWithin(wanted, simplify(candidate), edits));
  return best.slice(0, 3);
};

export const didYouMean = (name: string, candidates: Iterable<string>): string | undefined => {
  const names = nearest(name, candidates);
  return names.length ? `did you mean ${names.map(show).join(" or ")}?` : undefined;
};

/** `Unit Price`, `unit_price` and `unitPrice` are one name. */
export function essenceOf(name: string): string {
  const letters = name.normalize("NFKD").toLowerCase();
  return letters.replace(/[^\p{L}\p{N}]/gu, "") || name;
}

/** The candidate that a person would try first: the same words, nearly the same spelling, or one name inside the other. */
export function likeliest(name: string, candidates: readonly string[]): string | undefined {
  const wanted = essenceOf(name);
  const holds = (whole: string, part: string): boolean => part.length > 2 && whole.includes(part);
  const overlapping = candidates.filter((other) => holds(essenceOf(other), wanted) || holds(wanted, essenceOf(other)));
  const gap = (other: string): number => Math.abs(essenceOf(other).length - wanted.length);
  return (
    candidates.find((other) => essenceOf(other) === wanted) ??
    nearest(name, candidates)[0] ??
    overlapping.sort((left, right) => gap(left) - gap(right))[0]
  );
}
