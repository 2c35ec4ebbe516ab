// The contract between a generated module and this runtime.
import type { RowState } from "./map/row-state.js";
import type { Value } from "./memory/heap.js";
import type { InputOptions, OutputOptions } from "./public-types.js";

export type ColumnType = "string" | "number" | "boolean";

/** A name that is read: the input column if `column` is given and the file has it, else the result of `step`. */
export interface Need {
  readonly column?: string;
  readonly step?: number;
  /** If neither is there. The default is an error. */
  readonly missing?: "absent" | "warn" | "builtin";
  /** The place in the mapping. */
  readonly at?: string;
}

interface Ranked {
  readonly groups: readonly string[];
  /** Its turn in the order of evaluation. */
  readonly rank: number;
}

export interface CopyStep extends Ranked {
  readonly kind: "copy";
  readonly include?: readonly string[];
  readonly exclude?: readonly string[];
  readonly at: string;
}

export interface RemoveStep extends Ranked {
  readonly kind: "remove";
  readonly names: readonly string[];
}

export interface ColumnStep extends Ranked {
  readonly kind: "column";
  readonly name: string;
  /** The input column that it passes on unchanged, or else the word of a row's record that holds its result. */
  readonly source: string | number;
  readonly needs?: readonly Need[];
  readonly type?: ColumnType;
  /** A number's decimal point, if not `.`. */
  readonly point?: string;
}

export type Step = CopyStep | RemoveStep | ColumnStep;

/** What the row code learns about one input, once. */
export interface Binding {
  /** What to add to a row to get this column's cell, or -1 if the input lacks it. */
  offset(name: string): number;
  /** Which steps the requested outputs need, by their place in the list. */
  readonly runs: readonly boolean[];
}

/** `record` is the word where the row's results are kept: the row, its flags, then one for each computed step. */
export interface RowCode {
  map(row: Value, record: number): void;
  /** The filter. */
  keeps?(row: Value, record: number): boolean;
  /** Whether the row begins a row group. Rows must be shown to it in order. */
  startsGroup?(row: Value, record: number): boolean;
  /** Shows `fillDown` a row that is not written. */
  remember?(row: Value, record: number): void;
}

export interface Program {
  readonly description?: string;
  readonly input?: InputOptions;
  readonly output?: OutputOptions;
  readonly rules?: Rules;
  /** In the order of the mapping's list. */
  readonly steps: readonly Step[];
  /** What the filter and the row groups read. */
  readonly needs?: readonly Need[];
  readonly recordSize: number;
  /** Rows may be mapped in any order, given their indexes. */
  readonly splittable: boolean;
  /** About how large its lookup tables are, if that matters: each thread builds its own. */
  readonly tableBytes?: number;
  /** It has a `randomDelay`. */
  readonly waits?: boolean;
  /** The lookups that can be swapped. */
  readonly lookups?: readonly string[];
  /** Given only by a mapping that reads `groupRows`, so that others do not carry the code. */
  readonly holdGroups?: typeof import("./map/group-holder.js").holdGroups;
  /** Reads the tables that the caller swapped in, before any row. */
  prepare?(state: RowState): void;
  bind(state: RowState, binding: Binding): RowCode;
}

/** Where csv-mapper's ways are kept. */
export interface Rules {
  /** Names match exactly, and nothing is taken for padding or a `sep=` line. */
  readonly exact?: boolean;
  /** Reading a repeated input column gives the last one. */
  readonly lastRepeatWins?: boolean;
  /** A name appended twice stands twice. */
  readonly repeatsNames?: boolean;
  /** A lone empty cell is written as an empty line. */
  readonly bareEmptyRow?: boolean;
}
