// The plan is plain data: everything that is settled before a row is seen.
import type { Group, Need, Step } from "../../runtime/contracts/columns.js";
import type { Place } from "../../runtime/faults/fault.js";
import type { InputOptions, OutputOptions } from "../../runtime/public-types.js";
import type { Span } from "../diagnostics/reporter.js";
import type { Pattern } from "./pattern.js";

export type ColumnType = "string" | "number" | "boolean";

/** A column that is not text has its type, and a number its decimal point. */
export type PlannedStep = Step<{ readonly name: ColumnType; readonly point: string }>;

export const BUILTINS = ["index", "groupFirstIndex", "groupRows"] as const;
export type Builtin = (typeof BUILTINS)[number];

/** Where a value comes from. With `input` and another source, the input column is taken if the file has it. */
export type Read = {
  readonly input?: string;
  /** The input column may be missing. */
  readonly otherwise?: Read;
  /** A word of the row's record. */
  readonly word?: number;
  readonly builtin?: Builtin;
};

export const ABSENT_READ: Read = {};

/** What is known of a value without seeing a row. */
export interface Known {
  /** Its one value. Null is absent. */
  readonly constant?: string | null;
  /** The values that it takes, for its type. */
  readonly literals?: readonly string[] | undefined;
  /** Its length, if that is fixed. */
  readonly length?: number;
  /** Not blank, at least while asserts are on. */
  readonly isFilled?: boolean | undefined;
  readonly type?: ColumnType;
  readonly point?: string | undefined;
  /** The column that it started from, for error messages. */
  readonly column?: string | undefined;
}

/** What a name means to one reader. */
export interface Resolved {
  readonly read: Read;
  readonly known: Known;
}

/** What a chain does besides turning values into a value. */
export type Effect = "counters" | "row groups" | "groupRows" | "random" | "fillDown" | "print" | "randomDelay" | "function";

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

/** Without a `read`, a test is on the current value. */
export type Condition =
  | { readonly kind: "all" | "any"; readonly conditions: readonly Condition[] }
  | { readonly kind: "not"; readonly condition: Condition }
  | ({ readonly read: Read | undefined } & (
      | { readonly kind: "in"; readonly values: readonly string[] }
      | { readonly kind: "matches"; readonly pattern: Pattern }
      | { readonly kind: "blank" }
      | { readonly kind: Comparison; readonly bound: string; readonly point: string | undefined; readonly place: Place }
    ));

/** A step that needs code. */
export interface Computation extends Chain {
  /** Its place in the list. */
  readonly step: number;
  readonly name: string;
  readonly word: number;
  readonly at: string;
  /** It runs whatever outputs are asked for. */
  readonly alwaysRuns: boolean;
}

/** Steps to run before a filter or a group key is read: each set only if the file lacks that column, where one is named. */
export interface Rehearsal {
  readonly unlessInput: string | undefined;
  readonly steps: readonly number[];
}

export interface KnownColumn {
  readonly name: string;
  readonly type: ColumnType;
  readonly literals: readonly string[] | undefined;
  readonly span: Span;
  readonly at: string;
}

export interface GroupShape {
  readonly name: string;
  readonly columns: readonly KnownColumn[];
  /** It also copies columns that are not known until a file is read. */
  readonly isOpen: boolean;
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
  readonly filter: { readonly condition: Condition; readonly rehearsals: readonly Rehearsal[] } | undefined;
  readonly grouping:
    | { readonly type: "constant" | "asc" | "desc"; readonly key: Read; readonly rehearsals: readonly Rehearsal[] }
    | undefined;
  /** The steps that feed `fillDown`. */
  readonly remembered: readonly number[];
  readonly recordSize: number;
  readonly isSplittable: boolean;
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
