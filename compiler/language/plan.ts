// The plan is everything that is settled before a row is seen.
import type { Expansion, Group, Namesake, Need, Step } from "../../runtime/contracts/columns.js";
import type { RowPlan } from "../../runtime/contracts/program.js";
import type { InputPhase } from "../../runtime/contracts/row-state.js";
import type { InputOptions, OutputOptions } from "../../runtime/public-types.js";
import type { Order } from "../../runtime/values/sort-key.js";
import type { ConditionSpec } from "../../schema/condition.js";
import type { Span } from "../diagnostics/reporter.js";
import type { Constants, Expr } from "./expression.js";
import type { ColumnType, Known, Swap } from "./values.js";

/** Only a column that is not text has a type here. */
export type PlannedStep = Step<ColumnType>;

/** V8 optimises only a few functions at a time, so in a wider mapping the columns share functions. */
export const MOST_COLUMN_FUNCTIONS = 48;

/** A step that needs code. */
export interface Computation {
  /** For a copy, the current value is each of its cells. */
  readonly value: Expr;
  /** Its place in the list. */
  readonly step: number;
  readonly name: string;
  /** None for a copy, which has a word for each of its cells. */
  readonly word: number | undefined;
  readonly at: string;
  /** It runs whatever outputs are asked for. */
  readonly alwaysRuns: boolean;
  /** It runs only for the rows of this item of `rows`. */
  readonly item: number | undefined;
}

/** Steps that a phase needs: each set only if the file lacks that column, where one is named. */
export interface Prerequisite {
  readonly unlessInput: string | undefined;
  readonly steps: readonly number[];
}

/** What is read of a row before its turn to be written. */
export type Prepared<Reading> = Reading & { readonly prerequisites: readonly Prerequisite[] };

export interface Aggregate {
  /** The step that reads it, if a step does. */
  readonly step: number | undefined;
  readonly of: "sum" | "min" | "max" | "count" | "first" | "last" | "join" | "earliest" | "latest";
  readonly cell: Expr;
  /** In a formula: the cell's number, or a date's seconds. */
  readonly figure?: Expr | undefined;
  readonly where: Expr | undefined;
  readonly separator: string;
}

export const isArithmetic = (of: Aggregate["of"]): boolean => of === "sum" || of === "min" || of === "max";

/** Its result may be a quotient that never ends, and so is kept as a packed fraction. */
export const isPacked = ({ of, cell }: Aggregate): boolean => isArithmetic(of) && cell.known.mayBeFraction === true;

export interface Grouping {
  readonly type: "constant" | "asc" | "desc" | "filled";
  readonly key: readonly Expr[];
  /** A key that comes back is warned of. */
  readonly watchesKeys: boolean;
  /** The rows with one key are brought together first. */
  readonly gathers?: boolean;
}

export interface SortPart {
  /** Text, or an exact number. */
  readonly value: Expr;
  readonly order: Order;
}

export interface Reordering {
  /** What is worked out before the rows are held must wait with them. */
  readonly keepsEarly: boolean;
  /** Set if the first row of each group, and a few numbers, are all that need be held. */
  readonly folds?: "row by row" | "in batches" | undefined;
}

/** The items of `rows`. */
export interface RowItems {
  /** None for an item that always holds. */
  readonly tests: readonly (Expr | undefined)[];
  /** The steps that are worked out once for all of them. */
  readonly shared: readonly number[];
}

/** What is done for a batch of rows at once. */
export interface Batched {
  readonly steps: ReadonlySet<number>;
  /** It also makes the keys of `distinct`. */
  readonly hasKeys: boolean;
}

/** The `nameTransformers` of a copy. */
export interface Renamer {
  readonly step: number;
  readonly value: Expr;
}

export interface KnownColumn {
  readonly name: string;
  readonly type: ColumnType;
  readonly isNullable: boolean;
  readonly known: Known;
  readonly span: Span;
}

export interface GroupShape {
  readonly name: string;
  readonly columns: readonly KnownColumn[];
  /** It also copies columns that are not known until a file is read. */
  readonly isOpen: boolean;
  /** The types of those columns. */
  readonly openTypes: readonly ColumnType[];
  /** All that is known of the first of them. */
  readonly openKnown: Known | undefined;
  /** Dots in names make nested objects. */
  readonly nests: boolean;
}

export const TEMPLATES = ["before", "beforeGroup", "row", "afterGroup", "after"] as const;

export interface PlannedLayout {
  readonly templates: Partial<Record<(typeof TEMPLATES)[number], Expr>>;
  /** A test of whether a row is the first of its group, if a template needs that. */
  readonly startsGroup: Expr | undefined;
  readonly needs: readonly string[];
  readonly afterReadsRow: boolean;
}

/** A group that can be asked for. */
export interface PlannedGroup extends GroupShape {
  /** The stages after the first that its rows go through. */
  readonly stages: readonly StagePlan[];
  /** In place of the mapping's. */
  readonly output?: OutputOptions | undefined;
  readonly layout?: PlannedLayout | undefined;
}

export interface UserFunction {
  /** Absolute, so it must never be emitted. */
  readonly path: string;
  readonly export: string;
  readonly columns: readonly string[];
  readonly span: Span;
}

export interface PlannedParam {
  readonly name: string;
  readonly type: "string" | "number" | "boolean" | "date";
  readonly choices: readonly string[] | undefined;
  readonly default: string | undefined;
  readonly description: string | undefined;
}

export type ColumnsRead = Pick<Group, "required" | "optional">;

export interface StagePlan {
  readonly steps: readonly PlannedStep[];
  /** The input columns that the mapping names, in the order in which their spellings count. */
  readonly inputNames: readonly string[];
  /** In the order of evaluation. */
  readonly computations: readonly Computation[];
  readonly needs: readonly Need[];
  readonly namesakes: readonly Namesake[];
  readonly renamers: readonly Renamer[];
  readonly expansion: Expansion | undefined;
  readonly times: Prepared<{ readonly count: Expr }> | undefined;
  readonly filter: Prepared<{ readonly condition: Expr; readonly spec: ConditionSpec }> | undefined;
  readonly sort: Prepared<{ readonly parts: readonly SortPart[] }> | undefined;
  readonly distinct: Prepared<{ readonly key: readonly Expr[] }> | undefined;
  readonly grouping: Prepared<Grouping> | undefined;
  /** An aggregate's own prerequisites are worked out only for the rows that meet its `where`. */
  readonly gathering: Prepared<{ readonly aggregates: readonly Prepared<Aggregate>[] }> | undefined;
  readonly writesFirst: boolean;
  readonly items: Prepared<RowItems> | undefined;
  /** Set if it sorts or gathers. */
  readonly reorders: Reordering | undefined;
  /** The steps that feed `fillDown`, by the phase in which they see every row. */
  readonly filling: Readonly<Record<InputPhase, readonly number[]>>;
  /** The steps that may be worked out before their turn, each with the word of a record that tells whether it has been. */
  readonly early: ReadonlyMap<number, number>;
  /** Nothing if rows go only one by one. */
  readonly batched: Batched | undefined;
  readonly recordSize: number;
  readonly cutting: RowPlan["cutting"];
  readonly readsIndex: boolean;
  readonly ties: RowPlan["ties"];
  readonly holdsGroups: boolean;
  readonly hasLists: boolean;
  /** The word of a record that has the row's line, if a later stage follows. */
  readonly lineWord: number | undefined;
  /** The entries of `let` that a later stage or a layout reads. */
  readonly helpers: readonly number[];
  readonly inputColumns: ColumnsRead;
  /** What each of the groups reads. */
  readonly groupColumns: readonly ColumnsRead[];
}

/** It is that of the first stage too. */
export interface Plan extends Constants, StagePlan {
  readonly file: string;
  readonly description: string | undefined;
  readonly input: InputOptions;
  readonly output: OutputOptions;
  readonly isCompat: boolean;
  /** Some stage makes several rows of one, so the counts have `expanded`. */
  readonly addsRows: boolean;
  readonly isRandom: boolean;
  readonly waits: boolean;
  readonly params: readonly PlannedParam[];
  readonly lookupNames: readonly string[];
  readonly functions: readonly UserFunction[];
  readonly groups: readonly PlannedGroup[];
  /** The groups for which the first stage copies columns that are not known until a file is read. */
  readonly openGroups: ReadonlySet<string>;
}

/** What is left to do for the rows that have been sorted or gathered. */
export function afterReordering<Some extends Pick<StagePlan, "reorders" | "filter" | "distinct" | "grouping">>(plan: Some): Some {
  return plan.reorders ? { ...plan, filter: undefined, distinct: plan.grouping?.gathers ? undefined : plan.distinct } : plan;
}

/** The tables that have neither a file nor values. */
export function tablesToGive({ tables }: Plan): Swap[] {
  return tables.flatMap(({ swap }) => (swap?.mustBeGiven ? swap : []));
}
