import type { Place } from "../../runtime/faults/fault.js";
import type { TransformerSpec } from "../../schema/transformers.js";
import type { Reporter, Span } from "../diagnostics/reporter.js";
import type { Context, Owner } from "./context.js";
import type { Effect } from "./effects.js";
import type { Chain, ColumnType, Known, Operand, Operation, Read, Resolved } from "./plan.js";

export interface AnalysedChain {
  readonly operations: readonly Operation[];
  readonly result: Known;
  readonly readsInput: boolean;
  /** The check at its end that took a type away. */
  readonly lostType: { readonly check: TransformerSpec; readonly type: ColumnType } | undefined;
}

/** A step or a part: transformers that start from a column of their own. */
export interface ChainSpec {
  readonly fromCol?: string;
  readonly valueTransformers?: readonly TransformerSpec[];
}

/** What one transformer's `analyse` works with. */
export interface Scope {
  readonly context: Context;
  readonly owner: Owner;
  /** What is known of the value that it gets. */
  readonly input: Known;
  readonly isInFallback: boolean;
  /** It stands inside another transformer, which may not run it for every row. */
  readonly isConditional: boolean;
  /** At the start of a branch: operations to run on the same input before the branching, and so for every row. */
  readonly beforeBranch: Operation[] | undefined;
  readonly report: Reporter["report"];
  /** The transformer, or the value of one of its keys. */
  at(key?: string): Span;
  /** What a row error says of a node in the mapping. */
  place(node: object, column?: string): Place;
  has(effect: Effect): void;
  read(name: string, span: Span): Resolved;
  /** Each name of a list in the mapping. */
  readAll(names: readonly string[]): Read[];
  /** A column, or without a name the current value, as something that `node` may find fault with. */
  operand(node: object, name: string | undefined, span: Span): { readonly operand: Operand; readonly known: Known };
  /** Transformers that get this one's input, unless another is given. */
  chain(specs: readonly TransformerSpec[], changes?: Partial<Pick<Scope, "isInFallback" | "input">>): Promise<AnalysedChain>;
  chainFrom(node: ChainSpec): Promise<Chain & AnalysedChain>;
  /** This scope, for what an aggregate reads of every row. */
  gathering(): Scope;
}
