// Where a row with too many cells has been split by mistake. Each way to mend it is judged by the whole row that it gives.

import type { Header } from "../../contracts/rows.js";
import type { Change, Join } from "../messages.js";
import type { Trial } from "./trial.js";

const MOST_OFFERED = 4;
const MOST_JOINS = 4;
/** Where there are more ways than this to make several joins, only cells that look split are tried. */
const MOST_WAYS = 60;

// What speaks against a way. One that is worse than the best by CLEAR_LEAD is not likely.
const FAULT = 10;
const UNUSUAL_CELL = 3;
const SMALL_DOUBT = 1;
const CLEAR_LEAD = 2;

/** A column that refuses this has been checked by the mapping. */
const NONSENSE = "?!";

/** The positions at which cells are joined, in turn. With none, the row only loses its empty cells. */
type Way = readonly number[];

export interface Mending {
  /** The likeliest first. */
  readonly remedies: readonly Change[];
  /** What the rows have in common that may share the first remedy. Nothing if that is in doubt. */
  readonly mistake: string | undefined;
}

const isBlank = (cell = ""): boolean => cell.trim() === "";
const isNumber = (kind: string): boolean => kind === "whole number" || kind === "decimal";

function kindOf(cell: string): string {
  if (isBlank(cell)) return "empty";
  if (/^\s*[-+]?\d+\s*$/.test(cell)) return "whole number";
  if (/\p{L}/u.test(cell)) return /^\s*\d/.test(cell) ? "number and text" : "text";
  return /\d[.,]\d+\D*$/.test(cell) ? "decimal" : "other";
}

/** As a number is at its comma, or a text before a space. */
const looksSplit = (left: string, right: string): boolean =>
  (/\d$/.test(left) && /^\d{1,3}(\D|$)/.test(right)) || /^ \S/.test(right);

export function joined(cells: readonly string[], position: number, delimiter: string): string[] {
  return cells.toSpliced(position, 2, cells[position] + delimiter + cells[position + 1]);
}

export function joining({ names, dialect }: Header, own: readonly string[], way: Way): Change {
  let cells = own;
  const joins = way.map((position): Join => {
    cells = joined(cells, position, dialect!.delimiter);
    return { position, header: names[position]!, to: cells[position]! };
  });
  return { kind: "join", joins };
}

export const canDrop = (cells: readonly string[], width: number): boolean => cells.slice(width).every(isBlank);

/** Those that leave the row with no filled cell too many. */
export function waysToMend(cells: readonly string[], width: number): Way[] {
  function* from(way: Way, mayJoin: (left: string, right: string) => boolean): Generator<Way> {
    if (canDrop(cells, width + way.length)) yield way;
    if (way.length === Math.min(MOST_JOINS, cells.length - width)) return;
    for (let position = way.at(-1) ?? 0; position < width; position++)
      if (mayJoin(cells[position + way.length]!, cells[position + way.length + 1]!)) yield* from([...way, position], mayJoin);
  }
  if (!canDrop(cells, width + MOST_JOINS)) return [];
  const extra = Math.min(MOST_JOINS, cells.length - width);
  const triesAll = extra === 1 || width ** extra <= MOST_WAYS * extra;
  const ways: Way[] = [];
  for (const way of from([], triesAll ? (left, right) => !isBlank(left) && !isBlank(right) : looksSplit))
    if (ways.push(way) > Math.max(MOST_WAYS, width)) break;
  return ways;
}

export interface LongRow {
  readonly cells: readonly string[];
  readonly ways: readonly Way[];
}

/** Ranks the ways to mend long rows, by what the mapping makes of the results and by how like the good rows they are. */
export class JoinJudge {
  private readonly header: Header;
  private readonly trial: Trial;
  /** For each column, the kinds of cell that good rows have. */
  private readonly usual: readonly ReadonlySet<string>[];
  private readonly checked: ReadonlySet<number | undefined>;

  constructor(header: Header, goodRows: readonly (readonly string[])[], trial: Trial) {
    this.header = header;
    this.trial = trial;
    this.usual = header.names.map((_, position) => new Set(goodRows.map((cells) => kindOf(cells[position]!))));
    this.checked = new Set(trial([header.names.map(() => NONSENSE)])[0]);
  }

  judge(rows: readonly LongRow[]): Mending[] {
    const faults = this.trial(rows.flatMap(({ cells, ways }) => ways.map((way) => this.mended(cells, way))));
    let tried = 0;
    return rows.map((row) =>
      this.rank(
        row,
        row.ways.map(() => faults[tried++]!.length),
      ),
    );
  }

  private mended(cells: readonly string[], way: Way): readonly string[] {
    const { names, dialect } = this.header;
    return way.reduce((row, position) => joined(row, position, dialect!.delimiter), cells).slice(0, names.length);
  }

  private rank({ cells, ways }: LongRow, faultCounts: readonly number[]): Mending {
    const judged = ways.map((way, index) => {
      const row = this.mended(cells, way);
      const faults = faultCounts[index]!;
      const unsplit = way.filter((position, made) => !looksSplit(cells[position + made]!, cells[position + made + 1]!));
      const misfit = row.reduce((sum, cell, position) => sum + this.misfitOf(cell, position), 0);
      // Among equals, a cell that the mapping has checked comes first, and then one that looks like a price.
      const appeal = way.reduce((sum, at) => sum + 2 * Number(this.checked.has(at)) + Number(/\d\D\d\d$/.test(row[at]!)), 0);
      return { way, row, faults, appeal, cost: FAULT * faults + misfit + SMALL_DOUBT * unsplit.length };
    });
    const [best, second] = judged.sort((left, right) => left.cost - right.cost || right.appeal - left.appeal);
    if (!best) return { remedies: [], mistake: undefined };
    const drop = judged.find(({ way }) => way.length === 0);
    const joins = judged.filter((some) => some !== drop && some.faults <= best.faults).slice(0, MOST_OFFERED);
    const remedies = joins.map(({ way }) => joining(this.header, cells, way));
    // A delimiter at a line's end is so common that no join is ever taken for granted in its place.
    if (drop)
      return {
        remedies: remedies.toSpliced(drop.faults > best.faults ? remedies.length : 0, 0, { kind: "drop" }),
        mistake: drop.cost === best.cost ? "drop" : undefined,
      };
    const isPlain = best.faults === 0 && (!second || second.cost - best.cost >= CLEAR_LEAD);
    return {
      remedies,
      mistake: isPlain ? best.way.map((position) => `${position} ${kindOf(best.row[position]!)}`).join() : undefined,
    };
  }

  private misfitOf(cell: string, position: number): number {
    const [kinds, kind] = [this.usual[position]!, kindOf(cell)];
    if (kinds.size === 0 || kinds.has(kind)) return 0;
    return this.checked.has(position) && isNumber(kind) && [...kinds].some(isNumber) ? SMALL_DOUBT : UNUSUAL_CELL;
  }
}
