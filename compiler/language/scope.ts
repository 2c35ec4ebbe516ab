import type { Place } from "../../runtime/faults/fault.js";
import type { TransformerSpec } from "../../schema/transformers.js";
import type { Reporter, Span } from "../diagnostics/reporter.js";
import type { Context, Owner } from "./context.js";
import type { Chain, Effect, Known, Operation, Read, Resolved } from "./plan.js";

export interface AnalysedChain {
  readonly operations: readonly Operation[];
  readonly result: Known;
  readonly readsInput: boolean;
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
  /** Transformers that get this one's input. */
  chain(specs: readonly TransformerSpec[], isInFallback?: boolean): Promise<AnalysedChain>;
  chainFrom(node: ChainSpec): Promise<Chain & AnalysedChain>;
}
