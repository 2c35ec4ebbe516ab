import type { Fault } from "../errors.js";
import type { Value } from "../memory/heap.js";

// Row flags.
/** The cells lie in the input as they were written, one delimiter apart, and hold no quote. */
export const VERBATIM = 1;
/** Only delimiters and spaces. */
export const EMPTY_ROW = 2;
/** Text follows a closing quote. */
export const BAD_QUOTE = 4;
export const COMMENT = 8;

export const MOST_COLUMNS = 65536;

export interface Dialect {
  readonly delimiter: string;
  /** Empty for none. */
  readonly quote: string;
  readonly escape: string | undefined;
  readonly comment: string | undefined;
  readonly trim: boolean;
  /** Spaces after a delimiter are not part of the cell. */
  readonly padded: boolean;
}

export interface Header {
  readonly input: string | undefined;
  readonly line: number;
  readonly names: readonly string[];
  /** Records have none. */
  readonly dialect: Dialect | undefined;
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
}
