import type { Place } from "../../runtime/faults/fault.js";
import type { TransformerSpec } from "../../schema/transformers.js";
import type { Reporter, Span } from "../diagnostics/reporter.js";
import type { Context, Owner } from "./context.js";
import type { Expr } from "./expression.js";
import type { Known } from "./values.js";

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
