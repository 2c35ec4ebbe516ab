// What a generated module tells the runtime about its columns.

import type { CellType, OutputColumn } from "./output.js";
import type { Header } from "./rows.js";

export const DEFAULT_GROUP = "default";
export const VIRTUAL_GROUP = "virtual";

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

export interface ColumnStep<Type = CellType> extends Ranked {
  readonly kind: "column";
  readonly name: string;
  /** The input column that it passes on unchanged, or else the word of a row's record that holds its result. */
  readonly source: string | number;
  readonly needs?: readonly Need[];
  readonly type?: Type;
}

export type Step<Type = CellType> = CopyStep | RemoveStep | ColumnStep<Type>;

/** A column group that can be written. */
export interface Group {
  readonly name: string;
  /** The input columns without which a run fails. */
  readonly required: readonly string[];
  /** Those that are read or copied if they are there. */
  readonly optional: readonly string[];
  /** It also copies columns that are not known until a file is read. */
  readonly isOpen: boolean;
}

export interface ColumnPlan {
  readonly groups: readonly Group[];
  /** The input columns that the mapping names. A header may spell these loosely. */
  readonly names: readonly string[];
  /** In the order of the mapping's list. */
  readonly steps: readonly Step[];
  /** What is read for every row, whichever groups are written. */
  readonly needs: readonly Need[];
}

/** What the row code learns about one input, once. */
export interface Binding {
  /** What to add to a row to get this column's cell, or -1 if the input lacks it. */
  offset(name: string): number;
  /** Whether the requested outputs need the step at this place in the list. */
  runs(step: number): boolean;
}

export interface BoundInput extends Binding {
  readonly header: Header;
  /** The header's names, in the mapping's spelling. */
  readonly names: readonly string[];
  /** The columns of each requested group. */
  readonly layouts: readonly (readonly OutputColumn[])[];
}
