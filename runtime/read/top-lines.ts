import { type Dialect, TOP_LINES } from "../contracts/rows.js";
import { isFilled } from "./shapes.js";

/** A line is compared with so many rows below it, and no further down than so many lines. */
const ROWS_COMPARED = 5;
export const NEARBY_LINES = 20;

/** A row with text near the top of an input, as one dialect reads it. */
export interface Line {
  /** Where it begins: in text, from the start of the stretch. */
  readonly offset: number;
  /** How many rows stand between the first line and this one, empty ones too. */
  readonly rank: number;
  readonly dialect: Dialect;
  readonly cells: readonly string[];
  /** How many of the cells are not blank. */
  readonly filled: number;
  /** An empty row stands right above it. */
  readonly isSetApart: boolean;
  /** Its quotes make sense. */
  readonly isSound: boolean;
  /** A quote in it never closes, so it is read as if there were none. */
  readonly isOpen: boolean;
}

/** The top lines of an input. Each is read once, and only when it is asked for. */
export abstract class TopLines {
  readonly dialect: Dialect;
  private readonly lines: Line[] = [];
  private rank = 0;

  constructor(dialect: Dialect) {
    this.dialect = dialect;
  }

  /** A line that is near enough to the top to be the header. */
  candidate(index: number): Line | undefined {
    return this.upTo(index, TOP_LINES);
  }

  /** The lines above one that has been asked for. */
  above(index: number): Line[] {
    return this.lines.slice(0, index);
  }

  /** The next few rows below a line. Below -1 are the first ones. */
  below(index: number, most = ROWS_COMPARED): Line[] {
    const lastRank = (this.lines[index]?.rank ?? 0) + NEARBY_LINES;
    this.upTo(index + most, lastRank);
    const rows = this.lines.slice(index + 1, index + 1 + most);
    const end = rows.findIndex(({ rank, isOpen }) => rank > lastRank || isOpen);
    return end < 0 ? rows : rows.slice(0, end);
  }

  /** Adds the next row, unless it is a comment. Returns whether there was one. */
  protected abstract readNext(): boolean;

  protected add({ offset, dialect, cells, isSound, isOpen }: Omit<Line, "rank" | "filled" | "isSetApart">): void {
    const { lines } = this;
    const rank = this.rank++;
    const isSetApart = rank > (lines.at(-1)?.rank ?? 0) + 1;
    lines.push({ offset, rank, dialect, cells, filled: cells.filter(isFilled).length, isSetApart, isSound, isOpen });
  }

  /** Empty rows above the first text have no rank. */
  protected addEmpty(rows: number): void {
    if (this.lines.length > 0) this.rank += rows;
  }

  private upTo(index: number, lastRank: number): Line | undefined {
    while (this.lines.length <= index && this.rank <= lastRank) if (!this.readNext()) break;
    const line = this.lines[index];
    return line && line.rank <= lastRank ? line : undefined;
  }
}

export const cellsOf = (lines: readonly Line[]): (readonly string[])[] => lines.map(({ cells }) => cells);
