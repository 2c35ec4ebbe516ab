import type { Fault } from "../faults/fault.js";
import type { Heap, Value } from "../memory/heap.js";
import { rowTexts } from "../memory/text.js";
import type { ExpandedSummary, Summary } from "../public-types.js";
import type { RowTable, TakeRun } from "./batch.js";

// A row's flags, as the SIMD scanner and writer know them too.
export const NO_FLAGS = 0;
/** The cells lie in the input as they were written, one delimiter apart, and hold no quote. */
export const VERBATIM = 1;
/** The row has only delimiters and spaces. */
export const EMPTY_ROW = 2;

/** A quoted cell holds a line end. The SIMD scanner leaves it out if the cells hold too few delimiters for another such row. */
export const MAY_HOLD_ROWS = 4;

/** The gate has found that the row needs a closer look. */
export const NOT_ROUTINE = 8;

export const MOST_COLUMNS = 65536;
/** How many lines may stand above a header that is to be found. */
export const TOP_LINES = 100;

/** What marks a file's header. */
export interface Expectations {
  /** The columns that it must have. */
  readonly needed: readonly string[];
  /** More names that it may have. */
  readonly spellings?: readonly string[];
}

export interface Dialect {
  readonly delimiter: string;
  readonly collapseDelimiters?: boolean;
  /** Empty for none. */
  readonly quote: string;
  readonly escape?: string | undefined;
  readonly comment?: string | undefined;
  readonly trim?: boolean;
  /** Spaces after a delimiter are not part of the cell. */
  readonly padded?: boolean;
  readonly backslashEscapes?: boolean;
  /** In a dump, a CR that no LF follows is data. */
  readonly keepsReturns?: boolean;
  readonly excelText?: boolean;
  /** A byte order mark at a row's start is text. */
  readonly keepsMarks?: boolean;
  /** So many cells at the start of each row are no part of it. */
  readonly ownCells?: number;
}

const isOneByte = (mark: string): boolean => mark.length === 1 && mark < "\x80";

/** Whether the SIMD scanner and writer can work with these marks. */
export function hasPlainMarks({ delimiter, quote, escape: escapeMark = quote }: Dialect): boolean {
  return isOneByte(delimiter) && (quote === "" || isOneByte(quote)) && escapeMark === quote;
}

/** A rejects file begins with `_line`, `_code` and `_error`. */
export const REJECTS_OWN_CELLS = 3;

/** Where a run's inputs have different columns, its rejects file begins with this one. It lists those that a row's input lacks. */
export const LACKS_COLUMN = "_lacks";
export const LACKS_SEPARATOR = "|";

export function mixesInputs({ names, isRejectsFile }: Header): boolean {
  return isRejectsFile === true && names[0] === LACKS_COLUMN;
}

export interface Header {
  readonly input?: string | undefined;
  readonly line: number;
  readonly names: readonly string[];
  /** Where the names end, if they stand in the file. */
  readonly lastLine?: number | undefined;
  /** Its rows were rejected by an earlier run. */
  readonly isRejectsFile?: boolean;
  /** It comes from an earlier stage, and so many of its last names are entries of `let`, which no copy takes. */
  readonly helpers?: number;
  /** In a workbook: the sheet that is read, and the names of all that are visible. */
  readonly sheet?: string;
  readonly sheets?: readonly string[];
  /** Only CSV text has one. */
  readonly dialect?: Dialect | undefined;
}

/** The input's name without its folder. */
export function fileNameOf({ input }: Header): string {
  return input?.split(/[\\/]/).at(-1) ?? "";
}

/** A row's own cells where they lie. They are good only during the call that gives them. */
export interface HeapRow {
  readonly heap: Heap;
  readonly row: Value;
  readonly count: number;
}

/** Cells that have come from another thread are text already. */
export type RowCells = HeapRow | string[];

export function textsOf(cells: RowCells): string[] {
  return Array.isArray(cells) ? cells : rowTexts(cells.heap, cells.row, cells.count);
}

/** Takes an input's rows. They are good until `flush` returns. */
export interface RowSink {
  begin(header: Header): void;
  /** A row with a cell for each of the header's names. */
  row(row: Value, line: number, flags: number): void;
  /** A row that cannot be trusted. It has `count` cells of its own, and is padded to the header's width. */
  malformed(row: Value, count: number, line: number, fault: Fault): void;
  /** May work ahead on the rows of a table that have no flag but `VERBATIM`. It then gives what takes them in their turn. */
  lookAhead?(table: RowTable): TakeRun | undefined;
  /** Ends a batch, and recycles the heap. */
  flush(): void;
}

/** Only a mapping with `expand` or `rows` counts added rows. */
export type Counts = Summary & Partial<Pick<ExpandedSummary, "expanded">>;

export function noRows(): Counts {
  return { read: 0, written: 0, rejected: 0, filtered: 0, skipped: 0 };
}
