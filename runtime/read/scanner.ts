import { CELL_COUNT, ENTRY_WORDS, FIRST_CELL, lineOfEntry, ROW_FLAGS, type RowTable } from "../contracts/batch.js";
import type { Fault } from "../faults/fault.js";
import type { Heap, Value } from "../memory/heap.js";
import type { PendingText } from "./pending-text.js";

/** Takes the rows that a scanner finds. */
export interface RowTaker {
  /** It wants no more rows. */
  readonly isDone: boolean;
  /** `fault` is what the scanner found wrong with the row. */
  take(row: Value, count: number, line: number, flags: number, fault: Fault | undefined): void;
  /** The same for each row of a table, while it is not done. */
  takeAll(table: RowTable): void;
  /** What text after the closing quote of this cell means. */
  quoteFault(row: Value, cell: number): Fault | undefined;
  /** The rows so far are about to be recycled. */
  endBatch(): void;
}

export function takeEntry(heap: Heap, table: RowTable, index: number, taker: RowTaker): void {
  const { words } = heap;
  const entry = table.entries + ENTRY_WORDS * index;
  const line = lineOfEntry(heap, table, index);
  taker.take(words[entry + FIRST_CELL]!, words[entry + CELL_COUNT]!, line, words[entry + ROW_FLAGS]!, undefined);
}

/** Finds the rows and cells in text of one dialect. */
export interface Scanner {
  /** Hands over one or more rows that end before `end`, and goes past them. False means that no such row is left. */
  scan(text: PendingText, end: number, gate: RowTaker): boolean;
}
