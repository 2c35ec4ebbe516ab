// The types that a mapper's users see. Declaration files inline this file, so it imports nothing.

/** How to read CSV. What is left out is detected, or has the default of the option reference. */
export interface InputOptions {
  /** In a workbook: the sheet's name, or its number from 1. */
  sheet?: string | number | undefined;
  encoding?: string | undefined;
  delimiter?: string | undefined;
  /** For aligned columns: a run of delimiters is one, and those at a line's ends are ignored. */
  collapseDelimiters?: boolean | undefined;
  quote?: string | undefined;
  escape?: string | undefined;
  relaxQuotes?: boolean | undefined;
  comment?: string | undefined;
  trim?: boolean | undefined;
  header?: boolean | undefined;
  columns?: readonly string[] | undefined;
  /**
   * Gives input columns the names that the mapping reads. Text is the header's name for that column,
   * and a list has names to try if the header lacks the alias itself. Positions and occurrences count from 1.
   * Null says that the input lacks the column, whatever its header has.
   */
  aliases?:
    | Readonly<
        Record<string, string | readonly string[] | { name: string; occurrence?: number | undefined } | { position: number } | null>
      >
    | undefined;
  skipLines?: number | undefined;
  skipRows?: number | undefined;
  maxRows?: number | undefined;
  skipFooter?: number | undefined;
  /** A regular expression. The table ends before the first row whose first cell matches. */
  stopAt?: string | undefined;
  repeatedHeaders?: "skip" | "keep" | undefined;
  backslashEscapes?: boolean | undefined;
  nullValues?: readonly string[] | undefined;
  excelText?: boolean | undefined;
  emptyRows?: "skip" | "keep" | undefined;
  shortRows?: "pad" | "error" | undefined;
  longRows?: "error" | "truncate" | undefined;
  /** Bytes, or a size such as `"64 MiB"`. */
  maxRecordSize?: number | string | undefined;
}

/** How to write the result. */
export interface OutputOptions {
  format?: "csv" | "ndjson" | "json" | "xlsx" | undefined;
  delimiter?: string | undefined;
  quote?: string | undefined;
  escape?: string | undefined;
  quoting?: "minimal" | "all" | "text" | undefined;
  /** The columns that always get quotes, in place of the text columns. */
  quoted?: readonly string[] | undefined;
  newline?: "lf" | "crlf" | undefined;
  finalNewline?: boolean | undefined;
  header?: boolean | undefined;
  /** The text in a CSV header for some of the columns. It may repeat. */
  labels?: Readonly<Record<string, string>> | undefined;
  /** `utf-8`, `utf-16le`, `shift_jis`, `gbk`, or a single-byte encoding such as `windows-1252`. */
  encoding?: string | undefined;
  bom?: boolean | undefined;
  escapeFormulas?: boolean | undefined;
  excel?: boolean | undefined;
  /** For a file that ends in `.gz`: from 1, the fastest, to 9, the smallest. */
  gzipLevel?: number | undefined;
}

/** Row counts: `read` is the sum of the other four. */
export interface Summary {
  read: number;
  written: number;
  rejected: number;
  filtered: number;
  skipped: number;
}

export interface Progress extends Summary {
  /** Input bytes taken so far. */
  bytes: number;
  /** The input's size, where it is known. */
  totalBytes: number | undefined;
}

/** The counts of a mapping with `expand`: `read` and `expanded` together are the sum of the other four. */
export interface ExpandedSummary extends Summary {
  /** The rows that were added. */
  expanded: number;
}

export interface ExpandedProgress extends Progress, ExpandedSummary {}

/** What a mapper throws when the data or an option is at fault. */
export interface MapperError extends Error {
  readonly code: string;
  /** The input's name, if it has one. */
  readonly input: string | undefined;
  /** The physical line, from 1. For records, the record's number. */
  readonly line: number | undefined;
  readonly column: string | undefined;
  /** Where one cell of the input is at fault: the file's name for its column, and its index in the row. */
  readonly header?: string | undefined;
  readonly position?: number | undefined;
  readonly value: string | undefined;
  /** The place in the mapping, as `file:line:column`. */
  readonly mapping: string | undefined;
}

/** The error of a rejected row, with the row's input cells. */
export interface Rejection extends MapperError {
  readonly line: number;
  readonly cells: readonly string[];
}

export interface Warning {
  /** A `note` tells what was detected. */
  readonly level: "warning" | "note";
  readonly code: string;
  readonly message: string;
  readonly line: number | undefined;
}

/** What can be wrong with a row. */
export type IssueCode =
  | "assert-failed"
  | "bad-boolean"
  | "bad-date"
  | "bad-number"
  | "bad-quote"
  | "bad-record"
  | "blank-operand"
  | "broken-surrogate"
  | "division-by-zero"
  | "endless-quotient"
  | "error-cell"
  | "function-failed"
  | "group-rejected"
  | "long-row"
  | "lookup-miss"
  | "no-match"
  | "not-unique"
  | "part-size"
  | "required"
  | "short-row"
  | "unwritable-value";

/** One problem of a row. */
export interface Issue {
  readonly code: IssueCode;
  /** An `assert`'s own, or everyday words. */
  readonly message: string;
  /** What is at fault, as the mapping had it by then. */
  readonly value: string | undefined;
  /** The mapping's name for the input column, or else for the value. */
  readonly column: string | undefined;
  /** Where one cell is at fault: the file's name for its column, and its index in `cells`. */
  readonly header: string | undefined;
  readonly position: number | undefined;
  /** The column that was being made. */
  readonly target: string | undefined;
  /** How to write it: a sample number, a date pattern or a regular expression. */
  readonly form?: string;
  /** The values that would do, if there are at most 1,000. */
  readonly allowed?: readonly string[];
  /** The row that has the value already, or the one that this row is rejected with. */
  readonly earlierLine?: number;
}

export interface GoodRow<Row> {
  readonly ok: true;
  readonly line: number;
  readonly cells: readonly string[];
  readonly row: Row;
}

export interface BadRow {
  readonly ok: false;
  readonly line: number;
  readonly cells: readonly string[];
  /** There is at least one. */
  readonly issues: readonly Issue[];
}

export type CheckedRow<Row> = GoodRow<Row> | BadRow;

/** For a row's line: new text for its cells by their positions, or null to leave the row out. */
export type Corrections = { readonly [line: number]: { readonly [position: number]: string } | null };

export interface CheckOptions {
  corrections?: Corrections | undefined;
}

/** A column that the mapping reads. */
export interface Input<Name extends string = string> {
  readonly name: Name;
  readonly required: boolean;
  /** The other headers under which the mapping finds it. */
  readonly aliases: readonly string[];
}

/** What the start of a file shows. */
export interface Inspection<Name extends string = string> {
  /** Only CSV has these. Where the start is all ASCII, the encoding is `utf-8`, though a later byte may show another. */
  readonly encoding: string | undefined;
  readonly isEncodingGuessed: boolean;
  readonly delimiter: string | undefined;
  /** Only a workbook has these: the sheet that is read, and all that are visible. */
  readonly sheet: string | undefined;
  readonly sheets: readonly string[] | undefined;
  /** Without a header, it is the first row's. */
  readonly headerLine: number;
  readonly headers: string[];
  /** Up to 20 rows, and the line of each. */
  readonly rows: string[][];
  readonly lines: number[];
  readonly warnings: Warning[];
  /** The header that a run would read for each input. */
  readonly matches: { [Key in Name]: string | null };
  /** Likely headers for the others, ready for `input.aliases`. */
  readonly suggestions: { [Key in Name]?: string } & Record<string, string>;
  /** The required inputs that have no match. */
  readonly missing: Name[];
}

/** An object with its own `toString` or `toJSON`, as a decimal is. */
export type OwnText = { toString(): string; toJSON?(): unknown; readonly length?: never } & object;

/** What a record or an array may hold for a cell. */
export type CellValue = string | number | bigint | boolean | Date | OwnText | null | undefined;

/** CSV text: whole, or in pieces. */
export type CsvSource = string | Uint8Array | ArrayBuffer | Blob | ReadableStream<Uint8Array> | AsyncIterable<Uint8Array | string>;

/**
 * A web `TransformStream`. Node's `pipeline()` takes one, but its types know only Node's own streams and functions.
 * The signature satisfies them, and `this: never` keeps anyone from calling it.
 */
export interface Transform extends TransformStream<Uint8Array, Uint8Array> {
  (this: never, source: unknown): AsyncIterable<Uint8Array>;
}

/** A table in place of a named lookup's: CSV text with the same columns, or keys with their values. */
export type LookupSource = string | Uint8Array | ReadonlyMap<string, string> | Readonly<Record<string, string>>;

/** For `mapFile`: one of these makes several files of each output whose name has `{}`. */
export interface SplitOptions {
  /** A file for each value of this output column. */
  splitBy?: string | undefined;
  /** Files of this many rows, numbered from 1. */
  splitRows?: number | undefined;
}

export interface RunOptions<Group extends string = string, Lookup extends string = string, Step extends Progress = Progress> {
  input?: InputOptions | undefined;
  output?: OutputOptions | undefined;
  /** The column group to write, if not `default`. */
  group?: Group | undefined;
  lookups?: { readonly [Name in Lookup]?: LookupSource | undefined } | undefined;
  /** Makes `random` repeatable. */
  seed?: number | undefined;
  /** The first row's index, for a shard of a larger job. */
  startIndex?: number | undefined;
  /** Turns `required`, `assert` and `unique` off. */
  disableAsserts?: boolean | undefined;
  /** With `onReject`: fails the run once more rows than this are rejected. */
  maxRejects?: number | undefined;
  /** For `mapFile`: how many threads to use, where the mapping and the file allow it. */
  threads?: number | undefined;
  signal?: AbortSignal | undefined;
  onProgress?: ((progress: Step) => void) | undefined;
  onWarning?: ((warning: Warning) => void) | undefined;
  /**
   * Takes each bad row, and lets the run go on. Without it the first bad row is thrown.
   * If this or another listener returns a promise, the run ends after it, and fails if it rejects. `mapText` cannot wait, and only warns.
   */
  onReject?: ((rejection: Rejection) => void) | undefined;
}
