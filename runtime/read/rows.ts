import type { Fault, Warn } from "../errors.js";
import type { Heap, Value } from "../memory/heap.js";
import type { Summary } from "../public-types.js";

// Row flags.
/** The cells lie in the input as they were written, one delimiter apart, and hold no quote. */
export const VERBATIM = 1;
/** Only delimiters and spaces. */
export const EMPTY_ROW = 2;
/** Text follows a closing quote. */
export const BAD_QUOTE = 4;
export const COMMENT = 8;
/** Under `padded`: a cell after the first began with a space, or was filled and did not. */
export const PADDED_CELL = 16;
export const UNPADDED_CELL = 32;

export const MOST_COLUMNS = 65536;

export interface Dialect {
  readonly delimiter: string;
  /** Empty for none. */
  readonly quote: string;
  readonly escape?: string | undefined;
  readonly comment?: string | undefined;
  readonly trim?: boolean;
  /** Spaces after a delimiter are not part of the cell. */
  readonly padded?: boolean;
  /** Leading cells that are not the table's: those of a rejects file. */
  readonly ownCells?: number;
}

export interface Header {
  readonly input?: string | undefined;
  readonly line: number;
  readonly names: readonly string[];
  /** Records have none. */
  readonly dialect?: Dialect | undefined;
}

/** Takes an input's rows. They are good until `flush` returns. */
export interface RowSink {
  begin(header: Header): void;
  /** A row with a cell for each of the header's names. */
  row(row: Value, line: number, flags: number): void;
  /** A row that cannot be trusted. It has `count` cells of its own, and is padded to the header's width. */
  malformed(row: Value, count: number, line: number, fault: Fault): void;
  /** Ends a batch, and recycles the heap. */
  flush(): void;
  /** Passes on the rows that it has held back. */
  release?(): void;
}

/** What reading an input needs, whatever its form. */
export interface ReadContext {
  readonly heap: Heap;
  readonly sink: RowSink;
  readonly counts: Summary;
  readonly warn: Warn;
}

export const noRows = (): Summary => ({ read: 0, written: 0, rejected: 0, filtered: 0, skipped: 0 });
