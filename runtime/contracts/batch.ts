// The contract between the reader, which finds rows a table at a time, and the stage that works on them ahead of their turn.

import type { Heap } from "../memory/heap.js";

// A table has these words for each row, as the SIMD scanner writes them.
export const FIRST_CELL = 0;
export const CELL_COUNT = 1;
export const LINES_BEFORE = 2;
export const ROW_FLAGS = 3;
export const ENTRY_WORDS = 4;

/** The scanner stops at 512 rows, but checks that only once for each 64 bytes. */
export const MOST_TABLE_ROWS = 592;

export interface RowTable {
  /** The word where its entries begin. */
  readonly entries: number;
  readonly count: number;
  readonly firstLine: number;
}

/**
 * What a batch has made of a row. A ready one has passed the filter and the batch's steps.
 * One that has left is odd or bad, and takes the way of a single row from its start.
 */
export const Fate = { ready: 0, dropped: 1, left: 2 } as const;
export type Fate = (typeof Fate)[keyof typeof Fate];

/** Takes a table's rows from this index on, and returns the index of the first that must be given singly. It throws no row's error. */
export type TakeRun = (from: number) => number;

export function lineOfEntry({ words }: Heap, { entries, firstLine }: RowTable, index: number): number {
  return firstLine + words[entries + ENTRY_WORDS * index + LINES_BEFORE]!;
}
