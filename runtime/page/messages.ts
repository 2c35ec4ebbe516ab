import type { Counts } from "../contracts/rows.js";
import type { InputOptions, OutputOptions, Progress } from "../public-types.js";

// What the compiler tells the page, and what the page and its worker tell each other.

export interface AskedParam {
  readonly name: string;
  readonly label: string;
  readonly type: string;
  readonly choices: readonly string[] | undefined;
  readonly fallback: string | undefined;
}

export interface About {
  readonly params: readonly AskedParam[];
  /** Those that must be given. */
  readonly tables: readonly { readonly name: string; readonly columns: readonly (string | number)[] }[];
  /** Sentences on the rows that the mapping drops. */
  readonly filtering: readonly string[];
  /** Rows that belong together are made into one. */
  readonly merges: boolean;
}

/** Some of a file's rows. A print stands for a row's own cells, and tells whether a later version of the file still has them. */
export interface Rows {
  /** The same rows always have the same. */
  readonly id: string;
  readonly lines: readonly number[];
  readonly prints: readonly number[];
}

export interface CellPlace {
  readonly position: number;
  readonly header: string;
}

/** Makes one cell of this one and the next. `to` is what that gives in the first of the rows. */
export interface Join extends CellPlace {
  readonly to: string;
}

export type Change =
  | (CellPlace & { readonly kind: "set"; readonly from: string; readonly to: string })
  /** They are made in turn, from the left. */
  | { readonly kind: "join"; readonly joins: readonly Join[] }
  /** Takes a row that lacks cells. */
  | { readonly kind: "accept" }
  /** Takes a row without the empty cells that it has too many. */
  | { readonly kind: "drop" }
  | { readonly kind: "leave" };

/** It names its rows, so an equal cell in a row without that problem stays as it is. */
export interface Correction {
  readonly id: string;
  /** That of the file for which it was made. */
  readonly version: string;
  readonly rows: Rows;
  readonly change: Change;
  readonly isUndone: boolean;
}

/** For each of the mapping's columns that the user has picked: its position in the file, or null for none. */
export type Picks = Readonly<Record<string, number | null>>;

export interface Task {
  readonly file: File;
  readonly reading: InputOptions;
  /** By the headers that they were made for. */
  readonly picks: Readonly<Record<string, Picks>>;
  readonly corrections: readonly Correction[];
  readonly output: OutputOptions;
  readonly params: Readonly<Record<string, string>>;
  readonly tables: ReadonlyMap<string, File>;
  readonly seed: number;
}

/** Another way to read the file, as a button. */
export interface Offer {
  readonly label: string;
  readonly input: InputOptions;
}

export interface Remark {
  readonly code: string;
  readonly text: string;
  readonly offers: readonly Offer[];
}

export interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

export interface BadRow extends Row {
  readonly own: Rows;
  /** The changes that need no typing, the likeliest first. */
  readonly remedies: readonly Change[];
  /** Every other join of two of its cells. */
  readonly otherJoins?: readonly Change[];
}

/** Rows that are wrong in just the same way, so that one correction serves them all. */
export interface Problem extends Remark {
  readonly rows: Rows;
  /** The first few. */
  readonly samples: readonly BadRow[];
  /** That of the cell which is at fault, if one is. */
  readonly position: number | undefined;
  /** What is wrong, which may be only a part of that cell. */
  readonly value: string | undefined;
  readonly allowed: readonly string[] | undefined;
  /** What their shared join gives in each of the rows. */
  readonly joined: readonly string[];
}

/** One kind of problem in one column. */
export interface Cause {
  readonly code: string;
  readonly position: number | undefined;
  readonly count: number;
  /** The commonest. */
  readonly problems: readonly Problem[];
  /** The column's cell in a good row. */
  readonly example?: string | undefined;
}

/** A table's first rows, each with the input line that it came from. */
export interface Excerpt {
  names: readonly string[];
  readonly rows: Row[];
}

export interface SavedFile {
  readonly name: string;
  readonly blob: Blob;
}

export interface MadeOutput extends Excerpt {
  readonly group: string;
  readonly file: SavedFile;
}

export interface Result {
  readonly kind: "done";
  readonly counts: Counts;
  /** The main one comes first. */
  readonly outputs: readonly MadeOutput[];
  readonly rejectsFile: SavedFile;
  /** So many of the rejected rows have no problem of their own. */
  readonly followers: number;
  /** The file is one of rejected rows. */
  readonly isPart: boolean;
  /** The first rows of each output are those that are made of the input's first rows. */
  readonly followsInput: boolean;
  /** Among the input's first rows. */
  readonly rejectedLines: readonly number[];
  readonly leftOutLines: readonly number[];
  /** How many rows the user has left out. */
  readonly leftOut: number;
}

export interface Failure extends Remark {
  readonly kind: "failed";
  /** A later stage has refused a row. */
  readonly isLate: boolean;
}

/** One of the mapping's columns, and its position in the file. */
export interface Match {
  readonly name: string;
  readonly required: boolean;
  readonly position: number | undefined;
  readonly guess: number | undefined;
}

/** A way to read the file, and what it would give. */
export interface Preview extends Offer {
  readonly sample: string;
  readonly isInUse: boolean;
}

/** What a file's start shows. */
export interface Survey {
  /** What picks for such a file are kept under. */
  readonly layout: string;
  readonly input: Excerpt;
  readonly matches: readonly Match[];
  readonly sheet: string | undefined;
  readonly sheets: readonly string[];
}

export interface Report extends Survey {
  readonly kind: "report";
  readonly outcome: Result | Failure;
  readonly version: string;
  readonly causes: readonly Cause[];
  /** How many rows each correction has found, by its id. */
  readonly uses: ReadonlyMap<string, number>;
  readonly warnings: readonly Remark[];
  readonly notes: readonly string[];
  readonly isEncodingGuessed: boolean;
  readonly encodings: readonly Preview[];
  readonly headerLines: readonly Preview[];
}

/** The work has ended for a reason that is not in the file's cells. */
export interface Mishap {
  readonly kind: "mishap";
  readonly title: string;
  readonly text: string;
}

export type News = Report | Mishap | { readonly kind: "progress"; readonly progress: Progress };

/** Where three cells become one, only the last join tells what it holds. */
export const lastJoins = (joins: readonly Join[]): Join[] =>
  joins.filter(({ position }, index) => position !== joins[index + 1]?.position);

/** Both are for the same cell as it was. */
export const areRivals = (one: Change, other: Change): boolean =>
  one.kind === "set" && other.kind === "set" && one.position === other.position && one.from === other.from;

export const versionOf = ({ size, lastModified }: File): string => `${size} ${lastModified}`;
