// The contract between a generated module and this runtime.

import type { Fault, Place, Warn } from "../faults/fault.js";
import type { Heap, Value } from "../memory/heap.js";
import type { InputOptions, OutputOptions } from "../public-types.js";
import type { Binding, BoundInput, ColumnPlan, Expansion } from "./columns.js";
import type { Claims, RowState } from "./row-state.js";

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
  /** How many words a row's record has, before those of any copy with transformers. */
  readonly recordSize: number;
  /** Where an input may be cut into pieces that are mapped apart. */
  readonly cutting: "between rows" | "between groups" | "nowhere";
  /** A cell depends on how many rows were written before it, so each piece must be told that. */
  readonly readsIndex: boolean;
  /** What makes a row's result depend on other input rows, in the words of a message. */
  readonly ties?: readonly string[];
  /** Each run needs a seed of its own. */
  readonly isRandom?: boolean;
  /** Rows ask for delays, so they are fed a few at a time. */
  readonly waits: boolean;
  /** A row error rejects the row's whole group, so that no total is short. */
  readonly rejectsGroups?: boolean;
  /** Only each group's first row is written. */
  readonly writesFirst?: boolean;
  /** The stages that only some mappings have. The module imports them, so that the others do not carry them. */
  readonly stages: {
    readonly expand?: (heap: Heap, expansion: Expansion, input: BoundInput) => Expand;
    readonly holdGroups?: (plan: RowPlan, next: StepStage, keyWatch: KeyWatch | undefined) => LastStage;
    readonly watchKeys?: (warn: Warn) => KeyWatch;
  };
  bind(state: RowState, binding: Binding): RowCode;
}

/** Gives the rows that are made from one. The list is good until the next call. */
export type Expand = (row: Value) => readonly Value[];

/** So many of a run's first row groups are searched for a key that comes back. */
export const WATCHED_GROUPS = 20_000;

/** Hears the key of each row group, in order, and where the group starts. */
export interface KeyWatch {
  /** It wants to hear of more. */
  readonly isOpen: boolean;
  note(key: readonly string[], place: Place): void;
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
  /** Whether the row is the first with its `distinct` key, which it then claims among `keys`. */
  isFirst?(row: Value, record: number): boolean;
  readonly keys?: Claims;
  /** Hands the row's cells to the accumulators. */
  gather?(row: Value, record: number): void;
  /** Whether the row begins a row group. Rows must be shown to it in order. */
  startsGroup?(row: Value, record: number): boolean;
  /** For groups that only their first row names: whether this is such a row. Rows may be shown to it in any order. */
  headsGroup?(row: Value, record: number): boolean;
  /** The cells of the row's group key, if keys are watched. */
  groupKey?(row: Value, record: number): readonly Value[];
  /** The steps. */
  map(row: Value, record: number): void;
  /** Shows `fillDown` a row that is not written. */
  remember?(row: Value, record: number): void;
}

/**
 * Takes the rows that have been expanded, filtered and grouped. What `add` and `drop` do is pending,
 * until `accept` confirms it for the input row that they came from, or `reject` takes it back.
 */
export interface LastStage {
  /** The state that the earlier stages run in, and where they may leave what they compute for the next row. */
  readonly state: RowState;
  readonly record: number;
  /** Returns the code for the earlier stages. */
  begin(input: BoundInput): RowCode;
  /** May throw the row's Fault. */
  add(row: Value, flags: number, startsGroup: boolean): void;
  /** Takes a row that is filtered out. */
  drop(row: Value): void;
  accept(row: Value, line: number): void;
  reject(row: Value, count: number, line: number, fault: Fault): void;
  /** Shows `fillDown` a row that was made from the one just rejected. */
  passOver(row: Value): void;
  /** Ends a batch, and recycles the heap. */
  flush(): void;
  /** Passes on the rows that are finished. */
  writeRecords(): void;
  /** Passes on what it has held back. */
  finish(): void;
}

/** The stage that runs the steps, as one that has held rows back needs it. */
export interface StepStage extends LastStage {
  /** Otherwise the first bad row ends the run. */
  readonly collectsRejects: boolean;
  /** Like `drop`, for a row that `fillDown` need not see. */
  countFiltered(): void;
  /** The row is of the current input, unless another is given. */
  reject(row: Value, count: number, line: number, fault: Fault, input?: BoundInput): void;
}
