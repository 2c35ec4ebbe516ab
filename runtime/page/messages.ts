import type { Counts } from "../contracts/rows.js";
import type { InputOptions, OutputOptions, Progress } from "../public-types.js";

// What the page and its worker tell each other.

/** New texts for some of a row's cells, by their positions. */
export type Mend = ReadonlyMap<number, string>;

/** What the user has decided about a file. */
export interface Choices {
  readonly input: InputOptions;
  /** By the row's line. */
  readonly mends: ReadonlyMap<number, Mend>;
}

export interface Task extends Choices {
  readonly file: File;
  readonly output: OutputOptions;
  readonly params: Readonly<Record<string, string>>;
  readonly tables: ReadonlyMap<string, File>;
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

export interface RejectedRow extends Remark {
  readonly line: number;
  readonly cells: readonly string[];
  /** The positions of the cells that are at fault. */
  readonly marked: readonly number[];
}

export interface SavedFile {
  readonly label: string;
  readonly name: string;
  readonly blob: Blob;
}

/** A table's first rows, each with the input line that it came from. */
export interface Excerpt {
  names: readonly string[];
  readonly rows: { readonly line: number; readonly cells: readonly string[] }[];
}

export interface Result {
  readonly kind: "done";
  readonly counts: Counts;
  /** The main output comes first, here and in `outputs`. */
  readonly files: readonly SavedFile[];
  readonly rejectsFile: SavedFile;
  readonly outputs: readonly (Excerpt & { readonly group: string })[];
  /** The first rows of each output are those that are made of the input's first rows. */
  readonly followsInput: boolean;
  /** The first few. */
  readonly rejected: readonly RejectedRow[];
}

/** A column that the mapping needs and cannot find, with the position of the likeliest in the file. */
export interface LackingColumn {
  readonly name: string;
  readonly guess: number | undefined;
}

export interface Failure {
  readonly kind: "failed";
  readonly remark: Remark;
  readonly lacking: readonly LackingColumn[];
  /** The row that stopped the run, if it can be corrected. */
  readonly rejected: readonly RejectedRow[];
}

/** A way to read the file, and what it would give. */
export interface Preview extends Offer {
  readonly sample: string;
  readonly isInUse: boolean;
}

export interface Report {
  readonly kind: "report";
  readonly outcome: Result | Failure;
  readonly input: Excerpt;
  readonly warnings: readonly Remark[];
  readonly notes: readonly string[];
  readonly encodings: readonly Preview[];
  readonly headerLines: readonly Preview[];
}

export type News = Report | { readonly kind: "progress"; readonly progress: Progress };

/** For a failure that is not the file's fault. */
export function brokenReport(text: string): Report {
  const outcome: Failure = { kind: "failed", remark: { code: "", text, offers: [] }, lacking: [], rejected: [] };
  return { kind: "report", outcome, input: { names: [], rows: [] }, warnings: [], notes: [], encodings: [], headerLines: [] };
}
