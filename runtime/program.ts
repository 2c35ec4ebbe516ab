// The contract between a generated module and this runtime.

import type { OutputColumn } from "./bind/binder.js";
import type { LaidColumn } from "./bind/layout.js";
import type { FindName } from "./bind/names.js";
import type { Demand } from "./bind/needs.js";
import type { checkOpenCopies } from "./bind/open-copies.js";
import type { Mapper } from "./map/mapper.js";
import type { RowState } from "./map/row-state.js";
import type { Heap, Value } from "./memory/heap.js";
import type { InputOptions, OutputOptions } from "./public-types.js";
import type { RowSink } from "./read/rows.js";
import type { Expectations } from "./read/sniffer.js";
import type { waits } from "./values/delay.js";
import type { CheckRecord } from "./write/output.js";

/** How JSON and row objects hold a column that is not text. */
export interface CellType {
  /** A number's decimal point. */
  readonly point?: string;
  literal(text: string): string;
  parse(text: string): unknown;
  /** Refuses a row if `parse` would change its cell's meaning. */
  checker?(heap: Heap, column: OutputColumn): CheckRecord;
}

/** A name that is read: the input column if `column` is given and the file has it, else the result of `step`. */
export interface Need {
  readonly column?: string;
  readonly step?: number;
  /** If neither is there. The default is an error. */
  readonly missing?: "absent" | "warn" | "builtin";
  /** The place in the mapping. */
  readonly at?: string;
  /** What to advise if the column is missing. */
  readonly hint?: string;
}

interface Ranked {
  readonly groups: readonly string[];
  /** Its turn in the order of evaluation, if steps may write the same name. */
  readonly rank?: number;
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

export interface ColumnStep<Type = CellType> extends Ranked {
  readonly kind: "column";
  readonly name: string;
  /** The input column that it passes on unchanged, or else the word of a row's record that holds its result. */
  readonly source: string | number;
  readonly needs?: readonly Need[];
  readonly type?: Type;
}

export type Step<Type = CellType> = CopyStep | RemoveStep | ColumnStep<Type>;

/** What the row code learns about one input, once. */
export interface Binding {
  /** What to add to a row to get this column's cell, or -1 if the input lacks it. */
  offset(name: string): number;
  /** Which steps the requested outputs need, by their place in the list, unless all always run. */
  readonly runs: readonly boolean[] | undefined;
}

/** `record` is the word where the row's results are kept: the row, its flags, then one for each computed step. */
export interface RowCode {
  /** False means that the filter drops the row. */
  map(row: Value, record: number): unknown;
  /** Deals with a row that is rejected. */
  passOver?(row: Value, record: number): void;
  readonly tests?: RowTests;
}

/** The row code of a mapping whose rows are filtered, grouped or filled down. */
export interface RowTests {
  map(row: Value, record: number): void;
  /** The filter. */
  keeps?(row: Value, record: number): boolean;
  /** Whether the row begins a row group. Rows must be shown to it in order. */
  startsGroup?(row: Value, record: number): boolean;
  /** Shows `fillDown` a row that is not written. */
  remember?(row: Value, record: number): void;
}

export interface Group {
  readonly name: string;
  /** The input columns without which a run fails, and those that are read or copied if they are there. */
  readonly required: readonly string[];
  readonly optional: readonly string[];
  /** It also copies columns that are not known until a file is read. */
  readonly isOpen?: boolean;
}

/** Functions that only some mappings need are handed in here, so that the others do not carry them. */
export interface Program {
  readonly input?: InputOptions;
  readonly output?: OutputOptions;
  readonly rules?: Rules;
  /** Those that can be written. */
  readonly groups: readonly Group[];
  /** The input columns that the mapping names. A header may spell these loosely. */
  readonly names: readonly string[];
  /** In the order of the mapping's list. */
  readonly steps: readonly Step[];
  /** What is read for every row, whichever groups are written. */
  readonly needs: readonly Need[];
  readonly recordSize: number;
  /** Rows may be mapped in any order, given their indexes. */
  readonly splittable?: boolean;
  /** About how large its lookup tables are, if that matters: each thread builds its own. */
  readonly tableBytes?: number;
  /** The lookups that can be swapped. */
  readonly lookups?: readonly string[];
  /** For steps that may write or remove the same name. */
  layOut?(program: Program, group: string, inputNames: readonly string[]): LaidColumn<CellType>[];
  /** For a copy that does not list its columns. */
  readonly checkOpenCopies?: typeof checkOpenCopies;
  /** For a group that requires no column. */
  readonly skipTitles?: Expectations["skipTitles"];
  /** For steps that run only for some groups or inputs. */
  findDemand?(program: Program, groups: readonly string[], find: FindName): Demand;
  /** For `groupRows`. */
  holdGroups?(program: Program, state: RowState, mapper: Mapper): RowSink;
  /** For `randomDelay`. */
  readonly waits?: typeof waits;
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
