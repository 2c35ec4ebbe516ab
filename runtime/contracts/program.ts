// The contract between a generated module and this runtime.

import type { Fault } from "../faults/fault.js";
import type { Value } from "../memory/heap.js";
import type { InputOptions, OutputOptions } from "../public-types.js";
import type { Binding, BoundInput, ColumnPlan } from "./columns.js";
import type { RowState } from "./row-state.js";

export interface Program {
  /** The mapping's own options, which the caller's beat. */
  readonly defaults: { readonly input: InputOptions; readonly output: OutputOptions };
  /** It keeps csv-mapper's ways: names match exactly, nothing is detected, and a repeated name is no error. */
  readonly isCompat: boolean;
  readonly columns: ColumnPlan;
  readonly rows: RowPlan;
  readonly lookups: Lookups;
}

export interface RowPlan {
  /** How many words a row's record has. */
  readonly recordSize: number;
  /** Rows may be mapped in any order, given their indexes. */
  readonly isSplittable: boolean;
  /** Rows ask for delays, so they are fed a few at a time. */
  readonly waits: boolean;
  /** The stages that only some mappings have. The module imports them, so that the others do not carry them. */
  readonly stages: {
    readonly holdGroups?: (plan: RowPlan, state: RowState, next: LastStage) => LastStage;
  };
  bind(state: RowState, binding: Binding): RowCode;
}

export interface Lookups {
  /** Those that can be swapped, each with a function that reads the caller's table if there is one. */
  readonly swappable: readonly { readonly name: string; load(state: RowState): unknown }[];
  /** About how large the compiled tables are. Each thread builds its own. */
  readonly bytes: number;
}

/** A mapping's code for one input. `record` is the word where the row's results are kept. */
export interface RowCode {
  /** The filter. */
  keeps?(row: Value, record: number): boolean;
  /** Whether the row begins a row group. Rows must be shown to it in order. */
  startsGroup?(row: Value, record: number): boolean;
  /** The steps. */
  map(row: Value, record: number): void;
  /** Shows `fillDown` a row that is not written. */
  remember?(row: Value, record: number): void;
}

/** Takes the rows that have been filtered and grouped. Each input row ends in `accept` or in `reject`. */
export interface LastStage {
  /** Where the earlier stages may leave what they compute for the next row. */
  readonly record: number;
  /** Returns the code for the earlier stages. */
  begin(input: BoundInput): RowCode;
  /** May throw the row's Fault. */
  add(row: Value, flags: number, startsGroup: boolean): void;
  /** Takes a row that is filtered out. */
  drop(row: Value): void;
  accept(row: Value, line: number): void;
  reject(row: Value, count: number, line: number, fault: Fault): void;
  /** Ends a batch, and recycles the heap. */
  flush(): void;
  /** Passes on the rows that are finished. */
  writeRecords(): void;
  /** Passes on what it has held back. */
  finish(): void;
}
