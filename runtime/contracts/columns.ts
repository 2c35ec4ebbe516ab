// What a generated module tells the runtime about its columns.

import type { FindName } from "../base/names.js";
import type { Fault, Place } from "../faults/fault.js";
import type { Value } from "../memory/heap.js";
import type { OutputOptions } from "../public-types.js";
import type { CellType, OutputColumn } from "./output.js";
import type { RowState } from "./row-state.js";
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
  /** What the mapping may have meant, if the input lacks the column. */
  readonly advice?: string;
}

/** A column that the mapping makes, whose name the filter, `distinct` or `groupColumn` reads. An input column of that name wins. */
export interface Namesake {
  readonly name: string;
  /** Who reads the name, and where. */
  readonly user: string;
  readonly at: string;
  /** The input columns that the mapping's column is made from. */
  readonly madeFrom: readonly string[];
}

interface Ranked {
  readonly groups: readonly string[];
  /** Steps are worked out from the lowest to the highest, and then those without one. Ties keep the order of the list. */
  readonly priority?: number | undefined;
  readonly traits?: readonly Trait[] | undefined;
}

/**
 * What matters of a step when a bad row is searched for more faults: it reads its row's position or its group's totals,
 * feeds a `fillDown`, has effects outside of the run, or is read by the aggregates.
 */
export type Trait = "position" | "totals" | "fills" | "outside" | "gathered";

/** Which input columns a copy takes. */
export interface Selection {
  readonly include?: readonly string[] | undefined;
  readonly exclude?: readonly string[] | undefined;
  /** A regular expression. */
  readonly matching?: string | undefined;
}

export interface CopyStep<Type = CellType> extends Ranked, Selection {
  readonly kind: "copy";
  readonly at: string;
  readonly rename?: readonly (readonly [from: string, to: string])[] | undefined;
  /** Gives the function that makes the other columns' new names. */
  readonly renamer?: (state: RowState) => (name: Value) => Value;
  /** It runs transformers on its cells, so each of them gets a word of the record. */
  readonly isTransformed?: boolean | undefined;
  readonly needs?: readonly Need[];
  readonly type?: Type | undefined;
  /** The columns that have a type of their own, such as an earlier stage has given them. */
  readonly types?: readonly (readonly [from: string, type: Type | undefined])[] | undefined;
}

/** How `expand` makes several rows of one: from the pieces of a cell, from several columns, or by a count. */
export type Expansion = { readonly at: string } & (
  | { readonly as: string; readonly col: string; readonly separator: string }
  | {
      readonly as: string;
      readonly cols: readonly string[] | undefined;
      readonly matching: string | undefined;
      readonly nameAs: string;
    }
  | { readonly as: string | undefined; readonly isCounted: true }
);

/** An expansion for one input, as positions in its rows. */
export interface BoundExpansion {
  /** The columns that each made row has too. */
  readonly kept: readonly number[];
  /** The columns that the rows are made from, and their names. */
  readonly taken: readonly number[];
  readonly takenNames: readonly string[];
  /** The names of a made row's cells. */
  readonly names: readonly string[];
}

/** What binds an expansion. It comes with one, so that other mappers need not carry it. */
export interface Expander {
  sourcesOf(expansion: Expansion | undefined): readonly string[];
  expandNames(expansion: Expansion, names: readonly string[]): readonly string[];
  findExpanded(bound: BoundExpansion, find: FindName): FindName;
  bind(
    columns: ColumnPlan,
    groups: readonly string[],
    own: { readonly names: readonly string[]; readonly find: FindName },
    place: Place,
  ): BoundExpansion;
}

/** A cell that a copy runs its transformers on. */
export interface CopiedCell {
  readonly name: string;
  /** The same for this column in every input. */
  readonly key: string;
  readonly offset: number;
  readonly word: number;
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
  readonly type?: Type | undefined;
}

export type Step<Type = CellType> = CopyStep<Type> | RemoveStep | ColumnStep<Type>;

/** A column group that can be written. */
export interface Group {
  readonly name: string;
  /** The input columns without which a run fails. */
  readonly required: readonly string[];
  /** Those that are read or copied if they are there. */
  readonly optional: readonly string[];
  /** It also takes columns that are not known until a file is read. */
  readonly isOpen: boolean;
  /** Dots in names make nested objects. */
  readonly nests?: boolean;
  /** In place of the mapping's. */
  readonly output?: OutputOptions;
  /** Whether a layout writes its rows, or only text around them. */
  readonly layout?: "rows" | "frame";
  /** The end of its layout may tell of all the rows so far. */
  readonly endsWithTotals?: boolean;
}

export interface ColumnPlan {
  readonly groups: readonly Group[];
  /** The input columns that the mapping names. A header may spell these loosely. */
  readonly names: readonly string[];
  /** In the order of the mapping's list. */
  readonly steps: readonly Step[];
  /** What is read for every row, whichever groups are written. */
  readonly needs: readonly Need[];
  readonly namesakes?: readonly Namesake[];
  readonly expansion?: Expansion;
  readonly expander?: Expander;
  /** The places in `steps` of the entries of `let` that a later stage or a layout reads. */
  readonly helpers?: readonly number[];
}

/** What the row code learns about one input, once. */
export interface Binding {
  /** What to add to a row to get this column's cell, or -1 if the input lacks it. */
  offset(name: string): number;
  /** Whether the requested outputs need the step at this place in the list. */
  runs(step: number): boolean;
  /** Asked as a row reaches a step, so that a bad row can be led past the steps that it has failed. */
  enters(step: number): boolean;
  /** If there is this, a copy tells it of each bad cell, and goes on to the others before it throws. */
  readonly cellFailed?: (fault: Fault) => void;
  /** The cells of a copy that has transformers. There are none unless it runs. */
  copied(step: number): readonly CopiedCell[];
  /** The word of the record where such a copy leaves this input column's result, or -1 if it does not take that column. */
  copiedWord(step: number, name: string): number;
  /** The input's file name, without its folder. */
  readonly fileName: string;
}

export interface BoundInput extends Binding {
  readonly header: Header;
  /** The header's names, in the mapping's spelling. */
  readonly names: readonly string[];
  readonly expansion: BoundExpansion | undefined;
  /** How many words a row's record has. */
  readonly recordSize: number;
  /** The columns of each requested group. */
  readonly layouts: readonly (readonly OutputColumn[])[];
  readonly helpers: readonly OutputColumn[];
}
