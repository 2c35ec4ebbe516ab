import type { Header } from "../../contracts/rows.js";
import type { Issue } from "../../public-types.js";
import { type BadRow, type Cause, type Change, lastJoins, type Offer, type Problem, type Row } from "../messages.js";
import { canDrop, type JoinJudge, joining, type LongRow, type Mending, waysToMend } from "./joins.js";
import { rowsOf } from "./rows.js";

/** So many of a cause's problems are counted, and the commonest of them are shown. */
const MOST_COUNTED = 2000;
const MOST_SHOWN = 100;
const MOST_SAMPLES = 20;
/** Long rows are taken until the ways to mend them have so many cells. A row costs as much as some more. */
const MOST_TRIED_CELLS = 2_000_000;
const ROW_COST = 20;

export type Complaint = Pick<Issue, "message" | "value" | "position" | "allowed"> & { readonly code: string };

/** One thing that is wrong with a row. */
interface Case {
  readonly row: Row;
  readonly print: number;
  readonly complaint: Complaint;
  offers(): readonly Offer[];
}

interface Gathered extends Omit<Problem, "rows"> {
  readonly lines: number[];
  readonly prints: number[];
  readonly samples: BadRow[];
  readonly joined: string[];
}

interface Tally extends Pick<Cause, "code" | "position"> {
  count: number;
  readonly problems: Map<string, Gathered>;
  /** Its message and its list leave open what would do. */
  readonly needsExample: boolean;
}

/** Their messages have one, or none would help. */
const NEED_NO_EXAMPLE = ["bad-number", "bad-date", "not-unique", "short-row", "bad-quote"];

const placeOf = ({ code, position }: Complaint): number | undefined =>
  code === "long-row" || code === "short-row" ? undefined : position;

/** Sorts bad rows by what is wrong with them. It keeps the cells of only a few. */
export class Causes {
  /** So many rows have no problem of their own. */
  followers = 0;
  private readonly tallies = new Map<string, Tally>();
  private readonly header: Header;
  /** The column in which each bad value has been seen, by what is said of it. */
  private readonly sources = new Map<string, number>();
  /** They wait until the good rows are known. */
  private readonly longRows: (Case & LongRow)[] = [];
  private triedCells = 0;

  constructor(header: Header) {
    this.header = header;
  }

  /** `offers` are for the first of the complaints. */
  add(row: Row, print: number, complaints: readonly Complaint[], offers: () => readonly Offer[]): void {
    const own = complaints.filter((complaint) => complaint.code !== "group-rejected" && !this.isHandedDown(row, complaint));
    if (own.length === 0) this.followers++;
    for (const [index, complaint] of own.entries()) {
      // One cell needs only one box.
      if (own.findIndex(({ position }) => position === complaint.position) < index) continue;
      this.count({ row, print, complaint, offers: complaint === complaints[0] ? offers : () => [] });
    }
  }

  /** The largest comes first. `judge` and `exampleOf` are asked only where they would help. */
  async list(judge: () => JoinJudge, exampleOf: (position: number) => Promise<string | undefined>): Promise<Cause[]> {
    const mendings = this.longRows.length > 0 ? judge().judge(this.longRows) : [];
    for (const [index, mending] of mendings.entries()) this.gatherLong(this.longRows[index]!, mending);
    const causes: Cause[] = [];
    for (const { code, position, count, problems, needsExample } of this.tallies.values()) {
      const commonest = [...problems.values()].sort((left, right) => right.lines.length - left.lines.length).slice(0, MOST_SHOWN);
      causes.push({
        code,
        position,
        count,
        problems: commonest.map(({ lines, prints, samples, ...rest }) => ({
          ...rest,
          rows: rowsOf(lines, prints),
          samples: samples.map((row) => ({ ...row, otherJoins: this.otherJoins(row) })),
        })),
        example: needsExample && position !== undefined ? await exampleOf(position) : undefined,
      });
    }
    return causes.sort((left, right) => right.count - left.count);
  }

  /** An empty cell has been filled with a bad value from above, and is put right with that. */
  private isHandedDown({ cells }: Row, { message, value, position }: Complaint): boolean {
    const source = value ? this.sources.get(message) : undefined;
    return source !== undefined && (position ?? source) === source && cells[source]?.trim() === "";
  }

  private tallyOf(complaint: Complaint): Tally {
    const { code, allowed } = complaint;
    const position = placeOf(complaint);
    const needsExample = !allowed && !NEED_NO_EXAMPLE.includes(code);
    const tally = this.tallies.get(`${code} ${position}`) ?? { code, position, count: 0, problems: new Map(), needsExample };
    this.tallies.set(`${code} ${position}`, tally);
    return tally;
  }

  private count(some: Case): void {
    const { row, complaint } = some;
    const { code, message } = complaint;
    const { cells } = row;
    const { names, dialect } = this.header;
    const position = placeOf(complaint);
    this.tallyOf(complaint).count++;
    if (code === "long-row" && dialect && cells.length > names.length) {
      this.keepLong(some);
      return;
    }
    const remedies: Change[] = [];
    if (code === "short-row" || (code === "long-row" && canDrop(cells, names.length)))
      remedies.push({ kind: cells.length > names.length ? "drop" : "accept" });
    const likeness = position === undefined ? remedies[0]?.kind : cells[position];
    // Values that must differ cannot share a correction.
    const problem = this.gather(some, code === "not-unique" ? String(row.line) : `${message}\n${likeness}`, remedies);
    if (problem && position !== undefined && cells[position]?.trim()) this.sources.set(message, position);
  }

  private keepLong(some: Case): void {
    if (this.triedCells >= MOST_TRIED_CELLS) return;
    const { cells } = some.row;
    const ways = waysToMend(cells, this.header.names.length);
    this.triedCells += (ways.length + 1) * (cells.length + ROW_COST);
    this.longRows.push({ ...some, cells, ways });
  }

  /** Rows share a remedy only if each plainly needs it. Those that have none can at least be left out together. */
  private gatherLong(some: Case, { remedies, mistake }: Mending): void {
    const [likeliest] = remedies;
    const problem = this.gather(some, likeliest ? (mistake ?? `line ${some.row.line}`) : some.complaint.message, remedies);
    if (likeliest?.kind === "join")
      problem?.joined.push(
        lastJoins(likeliest.joins)
          .map(({ to }) => to)
          .join(" \u00b7 "),
      );
  }

  /** Nothing if there is no room for one more problem. */
  private gather({ row, print, complaint, offers }: Case, key: string, remedies: readonly Change[]): Gathered | undefined {
    const { code, message: text, value, allowed } = complaint;
    const { problems, position } = this.tallyOf(complaint);
    const { line, cells } = row;
    if (!problems.has(key) && problems.size < MOST_COUNTED)
      problems.set(key, { code, text, position, value, allowed, offers: offers(), lines: [], prints: [], samples: [], joined: [] });
    const problem = problems.get(key);
    problem?.lines.push(line);
    problem?.prints.push(print);
    if (problem && problem.samples.length < MOST_SAMPLES)
      problem.samples.push({ line, cells, own: rowsOf([line], [print]), remedies });
    return problem;
  }

  private otherJoins({ cells, remedies }: BadRow): Change[] {
    const { names, dialect } = this.header;
    if (!dialect || cells.length <= names.length) return [];
    const offered = remedies.map((remedy) => remedy.kind === "join" && remedy.joins.length === 1 && remedy.joins[0]!.position);
    return [...names.keys()].filter((at) => !offered.includes(at)).map((at) => joining(this.header, cells, [at]));
  }
}
