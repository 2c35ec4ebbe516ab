// Where a row with too many cells has been split by mistake.

const MOST_OFFERED = 3;
const SPLIT_BONUS = 2;
/** Each further join multiplies the ways to try. */
const MOST_JOINS_AHEAD = 2;

function kindOf(cell: string): string {
  if (cell.trim() === "") return "empty";
  if (/^\s*[-+]?\d+\s*$/.test(cell)) return "whole number";
  return /\p{L}/u.test(cell) ? "text" : /\d[.,]\d+\D*$/.test(cell) ? "decimal" : "other";
}

/** As a number is at its comma, or a text before a space. */
const looksSplit = (left: string, right = ""): boolean => (/\d$/.test(left) && /^\d{1,3}(\D|$)/.test(right)) || /^ \S/.test(right);

export function joined(cells: readonly string[], position: number, delimiter: string): string[] {
  return cells.toSpliced(position, 2, cells[position] + delimiter + cells[position + 1]);
}

/** The positions of the cells that may belong with the next, the likeliest first. `usual` is a row of the right width. */
export function likelyJoins(cells: readonly string[], width: number, delimiter: string, usual: readonly string[] = []): number[] {
  const usualKinds = usual.map(kindOf);
  const kinds = cells.map(kindOf);
  const candidates = [...cells.keys()].filter((position) => cells[position] && cells[position + 1]);
  const splits = candidates.filter((position) => looksSplit(cells[position]!, cells[position + 1]));
  const joinedKinds = new Map(candidates.map((position) => [position, kindOf(joined(cells, position, delimiter)[position]!)]));

  /** How like the usual row it is after these joins, and after the best of those that it then still needs. */
  function scoreOf(joins: readonly number[]): number {
    const isDone = cells.length - joins.length <= width || joins.length > MOST_JOINS_AHEAD;
    const further = isDone ? [] : splits.filter((position) => position > joins.at(-1)! + 1).slice(0, MOST_OFFERED);
    if (further.length > 0) return Math.max(...further.map((position) => scoreOf([...joins, position])));
    const left = [...kinds.keys()].filter((position) => !joins.includes(position - 1));
    const alike = left.filter(
      (position, place) => (joins.includes(position) ? joinedKinds.get(position) : kinds[position]) === usualKinds[place],
    );
    return alike.length + SPLIT_BONUS * joins.filter((position) => splits.includes(position)).length;
  }

  const scored = candidates.filter((position) => position < width).map((position) => ({ position, score: scoreOf([position]) }));
  const [best, ...others] = scored.sort((left, right) => right.score - left.score || right.position - left.position);
  const close = best ? [best, ...others.filter(({ score }) => score >= best.score - 1)] : [];
  return close.slice(0, MOST_OFFERED).map(({ position }) => position);
}
