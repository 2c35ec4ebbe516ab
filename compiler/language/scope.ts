import type { Place } from "../../runtime/faults/fault.js";
import type { WrittenFormat } from "../../runtime/values/decimal.js";
import type { SpecOf, TransformerSpec } from "../../schema/transformers.js";
import type { Reporter, Span } from "../diagnostics/reporter.js";
import type { Charges, Context } from "./context.js";
import type { Expr } from "./expression.js";
import type { Known, Resolved } from "./values.js";

/** A step or a part: transformers that start from a column of their own. */
export interface ChainSpec {
  readonly fromCol?: string;
  readonly valueTransformers?: readonly TransformerSpec[];
}

/** What one transformer's `analyse` works with. */
export interface Scope {
  readonly context: Context;
  readonly owner: Owner;
  /** What is known of the current value. */
  readonly input: Known;
  readonly isInFallback: boolean;
  /** It stands inside another transformer, which may not run it for every row. */
  readonly isConditional: boolean;
  /** At the start of a branch: what is to run on the same value before the branching, and so for every row. */
  readonly beforeBranch: Expr[] | undefined;
  readonly report: Reporter["report"];
  /** The transformer, or the value of one of its keys. */
  at(key?: string): Span;
  /** What a row error says of a node in the mapping. */
  place(node: object, column?: string): Place;
  read(name: string, span: Span): Expr;
  /** Each name of a list in the mapping. */
  readAll(names: readonly string[]): Expr[];
  /** A column, or without a name the current value, as something that `node` may find fault with. */
  operand(node: object, name: string | undefined, span: Span): Expr;
  /** Transformers that get this one's current value, unless another is given. */
  chain(specs: readonly TransformerSpec[], changes?: Partial<Pick<Scope, "isInFallback" | "input">>): Promise<Expr>;
  chainFrom(node: ChainSpec): Promise<Expr>;
  /** This scope, for what an aggregate reads of every row. */
  gathering(): Scope;
}

/** A step, the filter or the group key: whatever reads names, and is charged with what that takes. */
export interface Owner extends Charges {
  /** The column that it writes. */
  readonly target: string | undefined;
  readonly step: number | undefined;
  readonly ways: Ways;
  /** Set if it decides the groups and positions, or feeds them, and so cannot depend on them. */
  readonly user?: string | undefined;
  /** It comes after the groups, so it may depend on their aggregates all the same. */
  readonly seesAggregates?: boolean | undefined;
  /** What is to run for every row before the step's own value, whichever branches that takes. */
  readonly ahead: Expr[];
  read(name: string, span: Span, isInFallback: boolean): Resolved;
  /** `input.NAME` and `output.NAME`, which only the formulas of version 2 have. */
  readFrom(side: "input" | "output", name: string, span: Span): Resolved;
  /** Hears of a name in a formula, a template, a condition or a key, where it may be meant for an entry of `columns`. */
  heed(name: string, span: Span): void;
  /** An owner for what is read of every row of a group, before this one runs. */
  forGathering(): Owner;
}

/** The branches of a choice, each in the type that they share. */
export interface Choice {
  readonly values: readonly Expr[];
  readonly known: Known;
}

/** Where the versions of the language, and the two forms of the first, differ in anything but names. */
export interface Ways {
  /** What is known where a chain has no column to start from. */
  readonly unstarted: Known;
  /** `equals` and `in` compare a number as one. */
  readonly comparesByType: boolean;
  /** What a step may know of another's result. */
  ofResult(known: Known): Known;
  /** What stays known of a value that is only kept for other rows. */
  handOn(known: Known): Known;
  /** What is taken to be known after a transformer, given all that could be. */
  after(spec: TransformerSpec, known: Known, input: Known, passesOn: boolean): Known;
  isNeverNull(known: Known): boolean;
  /** The format that `number` reads, given its own keys. */
  formatToRead(own: Partial<WrittenFormat>, input: Known): WrittenFormat;
  /** For `case` and `fallback`. Nothing if a choice is always text. */
  readonly choose?: (values: readonly Expr[], branches: readonly Known[], place: Place) => Choice;
  /** A part of the key of `distinct` or of a group. */
  readKey(text: string, span: Span, scope: Scope): Expr | Promise<Expr>;
  /** What `distinct` compares of it. */
  asKey(value: Expr): Expr;
  /** A formula in the place of a condition. */
  readonly condition?: (text: string, span: Span, scope: Scope, hasCurrent: boolean) => Promise<Expr>;
  formula(spec: SpecOf<"formula">, scope: Scope): Expr | Promise<Expr>;
}
