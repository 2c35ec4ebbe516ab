import type { Heap, Value } from "../memory/heap.js";
import type { Header } from "./rows.js";

// A record is a few neighbouring words that hold one row's results. These come first, and then one for each computed step.
export const ROW_WORD = 0;
export const FLAGS_WORD = 1;
/** It is always absent. */
export const ABSENT_WORD = 2;
/** What the row's steps owe, if any were worked out ahead. */
export const DEBTS_WORD = 3;
export const FIRST_STEP_WORD = 4;

/** Throws a Fault for a row that cannot be written, while the row can still be rejected. */
export type CheckRecord = (record: number) => void;

/** As in assembly/write-json.ts. Text is 0. */
export const SimdForm = { literal: 1, textOrNull: 2 } as const;

/** How JSON, workbooks and row objects hold a column that is not text. */
export interface CellType {
  /** What its cells are in a workbook, if they are not text. */
  readonly kind?: "number" | "date" | "boolean" | undefined;
  /** CSV has it as text all the same. */
  readonly isText?: boolean;
  /** How the SIMD writer writes it, if it can. */
  readonly simdForm: (typeof SimdForm)[keyof typeof SimdForm] | undefined;
  literal(heap: Heap, cell: Value): string;
  parse(heap: Heap, cell: Value): unknown;
  /** Throws a Fault if `parse` would change the cell's meaning. */
  check(heap: Heap, cell: Value, column: string): void;
}

export interface OutputColumn {
  readonly name: string;
  /** Twice an input column's position, or minus a word of the record. */
  readonly source: number;
  /** None for text. */
  readonly type: CellType | undefined;
}

/** Where one group's rows go. */
export interface Output {
  /**
   * Takes each input's columns, whose names are the same every time. It may refuse them, so it must not write yet.
   * The helpers are entries of `let`, for a later stage or a layout. After a sort it is called whenever the input changes.
   */
  bind(columns: readonly OutputColumn[], header: Header, helpers: readonly OutputColumn[]): CheckRecord[];
  write(firstRecord: number, end: number, recordSize: number): void;
  /** An output that writes text also begins and ends it, and passes on what it has gathered. */
  begin?(): void;
  /** Forgets that it has begun. */
  restart?(): void;
  drain?(): void;
  /** Passes on what it holds until the end, some at each step. Then comes `finish`. */
  releasing?(): Iterable<void>;
  finish?(): void;
  /** Work that goes on in the background. The run waits for it after each step, and after `finish`. */
  pending?(): Promise<unknown> | undefined;
}

export function pendingOf(outputs: readonly Output[]): Promise<unknown> | undefined {
  const work = outputs.flatMap((output) => output.pending?.() ?? []);
  return work.length > 0 ? Promise.all(work) : undefined;
}
