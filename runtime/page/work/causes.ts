import type { Header } from "../../contracts/rows.js";
import type { Issue } from "../../public-types.js";
import type { BadRow, Cause, Change, Offer, Problem, Row } from "../messages.js";
import { joined, likelyJoins } from "./joins.js";
import { rowsOf } from "./rows.js";

/** So many of a cause's problems are counted, and the commonest of them are shown. */
const MOST_COUNTED = 2000;
const MOST_SHOWN = 100;
const MOST_SAMPLES = 20;

export type Complaint = Pick<Issue, "message" | "value" | "position" | "allowed"> & { readonly code: string };

interface Gathered extends Omit<Problem, "rows"> {
  readonly lines: number[];
  readonly prints: number[];
  readonly samples: BadRow[];
}

interface Tally extends Pick<Cause, "code" | "position"> {
  count: number;
  readonly problems: Map<string, Gathered>;
  /** Its message and its list leave open what would do. */
  readonly needsExample: boolean;
}

/** Their messages have one, or none would help. */
const NEED_NO_EXAMPLE = ["bad-number", "bad-date", "not-unique", "short-row", "bad-quote"];

/** Sorts bad rows by what is wrong with them. It keeps the cells of only a few. */
export class Causes {
  /** So many rows have no problem of their own. */
  followers = 0;
  private readonly tallies = new Map<string, Tally>();
  private readonly header: Header;
  private readonly usualRow: () => readonly string[] | undefined;

  constructor(header: Header, usualRow: () => readonly string[] | undefined) {
    this.header = header;
    this.usualRow = usualRow;
  }

  /** `offers` are for the first of the complaints. */
  add(row: Row, print: number, complaints: readonly Complaint[], offers: () => readonly Offer[]): void {
    const own = complaints.filter(({ code }) => code !== "group-rejected");
    if (own.length === 0) this.followers++;
    for (const [index, complaint] of own.entries()) {
      // One cell needs only one box.
      if (own.findIndex(({ position }) => position === complaint.position) < index) continue;
      this.count(row, print, complaint, index === 0 ? offers : () => []);
    }
  }

  /** The largest comes first. `exampleOf` is asked only where an example would help. */
  async list(exampleOf: (position: number) => Promise<string | undefined>): Promise<Cause[]> {
    const causes: Cause[] = [];
    for (const { code, position, count, problems, needsExample } of this.tallies.values()) {
      const commonest = [...problems.values()].sort((left, right) => right.lines.length - left.lines.length).slice(0, MOST_SHOWN);
      causes.push({
        code,
        position,
        count,
        problems: commonest.map(({ lines, prints, ...rest }) => ({ ...rest, rows: rowsOf(lines, prints) })),
        example: needsExample && position !== undefined ? await exampleOf(position) : undefined,
      });
    }
    return causes.sort((left, right) => right.count - left.count);
  }

  private count({ line, cells }: Row, print: number, complaint: Complaint, offers: () => readonly Offer[]): void {
    const { code, message: text, value, allowed } = complaint;
    const isOfWidth = code === "long-row" || code === "short-row";
    const position = isOfWidth ? undefined : complaint.position;
    const needsExample = !allowed && !NEED_NO_EXAMPLE.includes(code);
    const tally = this.tallies.get(`${code} ${position}`) ?? { code, position, count: 0, problems: new Map(), needsExample };
    this.tallies.set(`${code} ${position}`, tally);
    tally.count++;

    const remedies = isOfWidth ? this.remediesFor(cells) : [];
    const [likeliest] = remedies;
    const likeness = likeliest?.kind === "join" ? likeliest.position : position === undefined ? likeliest?.kind : cells[position];
    // Values that must differ cannot share a correction.
    const key = code === "not-unique" ? String(line) : `${text}\n${likeness}`;
    if (!tally.problems.has(key) && tally.problems.size < MOST_COUNTED)
      tally.problems.set(key, { code, text, position, value, allowed, offers: offers(), lines: [], prints: [], samples: [] });
    const problem = tally.problems.get(key);
    problem?.lines.push(line);
    problem?.prints.push(print);
    if (problem && problem.samples.length < MOST_SAMPLES)
      problem.samples.push({ line, cells, own: rowsOf([line], [print]), remedies });
  }

  private remediesFor(cells: readonly string[]): Change[] {
    const { names, dialect } = this.header;
    const losesNothing = cells.slice(names.length).every((cell) => cell.trim() === "");
    const accepting: Change[] = losesNothing ? [{ kind: "accept" }] : [];
    if (!dialect || cells.length <= names.length) return accepting;
    const { delimiter } = dialect;
    const joins = likelyJoins(cells, names.length, delimiter, this.usualRow()).map(
      (position): Change => ({
        kind: "join",
        position,
        header: names[position]!,
        to: joined(cells, position, delimiter)[position]!,
      }),
    );
    return [...joins, ...accepting];
  }
}
