import type { PendingText } from "./pending-text.js";
import type { RowGate } from "./row-gate.js";

/** Finds the rows and cells in text of one dialect. */
export interface Scanner {
  /** Hands the gate one or more rows that end before `end`, and goes past them. False means that no such row is left. */
  scan(text: PendingText, end: number, gate: RowGate): boolean;
}
