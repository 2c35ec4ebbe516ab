// The plan is plain data: everything that is settled before a row is seen.
import type { Expansion, Group, Namesake, Need, Selection, Step } from "../../runtime/contracts/columns.js";
import type { RowPlan } from "../../runtime/contracts/program.js";
import type { InputPhase } from "../../runtime/contracts/row-state.js";
import type { Place } from "../../runtime/faults/fault.js";
import type { InputOptions, OutputOptions } from "../../runtime/public-types.js";
import type { WrittenFormat } from "../../runtime/values/decimal.js";
import type { Span } from "../diagnostics/reporter.js";
import type { Pattern } from "./pattern.js";

/** What a column is in JSON and in row objects. */
export type ColumnType =
  | { readonly name: "string"; readonly literals?: readonly string[] | undefined }
  | { readonly name: "number"; readonly point: string }
  | { readonly name: "boolean" | "date" }
  | { readonly name: "list"; readonly item: ColumnType };

/** Only a column that is not text has a type here. */
export type PlannedStep = Step<ColumnType>;

export type Builtin = "index" | "groupFirstIndex" | "groupRows" | "inputName" | "inputLine";

/** Where a value comes from. With `input` and another source, the input column is taken if the file has it. */
export type Read = {
  readonly input?: string;
  /** The copy whose transformers that input column has been through. */
  readonly copy?: number;
  /** The input column may be missing, or not be one that the copy takes. */
  readonly otherwise?: Read;
  /** A word of the row's record. */
  readonly word?: number;
  readonly builtin?: Builtin;
};

export const ABSENT_READ: Read = {};

/** One input column, or those of a copy. */
export type Cells = string | Selection;

/** Where a value comes from, as far as that tells how a number in it is written. */
export interface Origin {
  /** It is computed, and a number in it has this decimal point. */
  readonly point?: string | undefined;
  /** For what is computed as a number: how many digits follow the point. */
  readonly decimals?: number | "fewest" | "as read" | undefined;
  /** It is a cell of the input, at most trimmed. */
  readonly cells?: Cells | undefined;
  /** What it is instead, if the input lacks a column. */
  readonly unless?: { readonly input: string; readonly origin: Origin } | undefined;
}

/** What is known of a value without seeing a row. */
export interface Known {
  readonly origin?: Origin | undefined;
  /** Its one value. Null is absent. */
  readonly constant?: string | null;
  /** Nothing comes before it: no column, and no transformer. */
  readonly isUnstarted?: boolean;
  /** The values that it takes, for its type. */
  readonly literals?: readonly string[] | undefined;
  /** Its length, if that is fixed. */
  readonly length?: number;
  /** Not blank, at least while asserts are on. */
  readonly isFilled?: boolean | undefined;
  readonly type?: ColumnType | undefined;
  /** The type was given by `as`. */
  readonly isDeclared?: boolean | undefined;
  /** The column that it started from, for error messages. */
  readonly column?: string | undefined;
}

/** What a name means to one reader. */
export interface Resolved {
  readonly read: Read;
  readonly known: Known;
}

export interface Operation {
  readonly type: string;
  /** Whatever the transformer's `analyse` left for its emitter. */
  readonly data: unknown;
  readonly place: Place;
}

export interface Chain {
  readonly start: Read;
  readonly operations: readonly Operation[];
}

export type Comparison = "lt" | "lte" | "gt" | "gte";

export type Search = "contains" | "startsWith" | "endsWith";

/** A value that a test, a formula or an aggregate takes, and may find fault with. Without a `read` it is the current value. */
export interface Operand {
  readonly read: Read | undefined;
  /** What its variables are called after. */
  readonly name: string;
  readonly origin: Origin;
  readonly place: Place;
}

export type Condition =
  | { readonly kind: "all" | "any"; readonly conditions: readonly Condition[] }
  | { readonly kind: "not"; readonly condition: Condition }
  | ({ readonly subject: Operand } & (
      | { readonly kind: "in" | Search; readonly values: readonly string[]; readonly ignoreCase: boolean }
      | { readonly kind: "equals"; readonly other: Operand; readonly ignoreCase: boolean }
      | { readonly kind: "matches"; readonly pattern: Pattern }
      | { readonly kind: "blank" }
      | { readonly kind: Comparison | "before" | "after"; readonly bound: string | Operand }
    ));

/** A step that needs code. */
export interface Computation extends Chain {
  /** Its place in the list. */
  readonly step: number;
  readonly name: string;
  /** None for a copy, which runs the operations on each of its cells. */
  readonly word: number | undefined;
  readonly at: string;
  /** It runs whatever outputs are asked for. */
  readonly alwaysRuns: boolean;
}

/** Steps that a phase needs: each set only if the file lacks that column, where one is named. */
export interface Prerequisite {
  readonly unlessInput: string | undefined;
  readonly steps: readonly number[];
}

/** What is read of a row before its turn to be written. */
export type Prepared<Reading> = Reading & { readonly prerequisites: readonly Prerequisite[] };

export interface Aggregate {
  /** The step that reads it. */
  readonly step: number;
  readonly of: "sum" | "min" | "max" | "count" | "first" | "last" | "join";
  readonly cell: Operand;
  readonly where: Condition | undefined;
  readonly separator: string;
}

export const isArithmetic = (of: Aggregate["of"]): boolean => of === "sum" || of === "min" || of === "max";

export interface Grouping {
  readonly type: "constant" | "asc" | "desc" | "filled";
  readonly key: readonly Read[];
  /** A key that comes back is warned of. */
  readonly watchesKeys: boolean;
}

/** The `nameTransformers` of a copy. */
export interface Renamer {
  readonly step: number;
  readonly operations: readonly Operation[];
}

export interface KnownColumn {
  readonly name: string;
  readonly type: ColumnType;
  readonly isNullable: boolean;
  readonly span: Span;
  readonly at: string;
}

export interface GroupShape {
  readonly name: string;
  readonly columns: readonly KnownColumn[];
  /** It also copies columns that are not known until a file is read. */
  readonly isOpen: boolean;
  /** The types of those columns. */
  readonly openTypes: readonly ColumnType[];
  /** Dots in names make nested objects. */
  readonly nests: boolean;
}

export interface UserFunction {
  /** Absolute, so it must never be emitted. */
  readonly path: string;
  readonly export: string;
  readonly columns: readonly string[];
  readonly span: Span;
}

export interface Table {
  readonly hint: string;
  /** How a key is found in a value, if it need not be the whole value. */
  readonly search?: "keyword" | "caselessKeyword" | undefined;
  /** Packed entries. */
  readonly entries: readonly string[];
}

export type ColumnsRead = Pick<Group, "required" | "optional">;

export interface Plan {
  readonly file: string;
  readonly description: string | undefined;
  readonly input: InputOptions;
  readonly output: OutputOptions;
  readonly isCompat: boolean;
  readonly steps: readonly PlannedStep[];
  /** The input columns that the mapping names, in the order in which their spellings count. */
  readonly inputNames: readonly string[];
  /** In the order of evaluation. */
  readonly computations: readonly Computation[];
  readonly needs: readonly Need[];
  readonly namesakes: readonly Namesake[];
  readonly renamers: readonly Renamer[];
  readonly expansion: Expansion | undefined;
  readonly filter: Prepared<{ readonly condition: Condition }> | undefined;
  readonly distinct: Prepared<{ readonly key: readonly Read[] }> | undefined;
  readonly grouping: Prepared<Grouping> | undefined;
  /** An aggregate's own prerequisites are worked out only for the rows that meet its `where`. */
  readonly gathering: Prepared<{ readonly aggregates: readonly Prepared<Aggregate>[] }> | undefined;
  readonly writesFirst: boolean;
  /** The formats that the mapping's own `number` gives to input cells, by `cellsKey`. */
  readonly numberFormats: ReadonlyMap<string, WrittenFormat>;
  /** The steps that feed `fillDown`, by the phase in which they see every row. */
  readonly filling: Readonly<Record<InputPhase, readonly number[]>>;
  /** The steps that may be worked out before their turn, each with the word of a record that tells whether it has been. */
  readonly early: ReadonlyMap<number, number>;
  readonly hasLists: boolean;
  readonly recordSize: number;
  readonly cutting: RowPlan["cutting"];
  readonly readsIndex: boolean;
  readonly ties: RowPlan["ties"];
  readonly isRandom: boolean;
  readonly holdsGroups: boolean;
  readonly waits: boolean;
  readonly tables: readonly Table[];
  readonly lookupNames: readonly string[];
  readonly functions: readonly UserFunction[];
  readonly groups: readonly GroupShape[];
  readonly inputColumns: ColumnsRead;
  /** What each of the groups reads. */
  readonly groupColumns: readonly ColumnsRead[];
}
