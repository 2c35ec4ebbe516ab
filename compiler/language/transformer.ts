import type { RunCode } from "../../runtime/faults/codes.js";
import type { SpecOf, TransformerSpec, TransformerType } from "../../schema/transformers.js";
import type { Expr, Operator } from "./expression.js";
import type { NodeParts } from "./nodes.js";
import type { Scope } from "./scope.js";

/** Run as a test, and shown in the reference. */
export interface Example {
  /** The transformer, as YAML. */
  readonly yaml: string;
  /** For each row: the input, and the result or the code of its error. A RegExp stands for a random result. */
  readonly rows: readonly (readonly [string, string | RegExp | { readonly error: RunCode }])[];
  /** Other input columns, with a cell for each row. */
  readonly columns?: Readonly<Record<string, readonly string[]>>;
  /** A top-level line of the mapping. */
  readonly top?: string;
  /** Files beside the mapping. */
  readonly files?: Readonly<Record<string, string>>;
}

/** The parts of a transformer's node. Its place is the transformer's own, unless it names another. */
export interface Analysis<Data> extends NodeParts {
  readonly data: Data;
}

/** What is known of the current value that still holds of the result. Literals go through `fold`. */
export type Kept = "isFilled" | "origin" | "literals";

/** Everything about one transformer but its keys, which are in schema/transformers.ts. It is an operator, unless it lowers to others. */
export interface Transformer<Spec, Data> extends Omit<Operator<Data>, "name"> {
  /** Markdown, for the reference. */
  readonly description: string;
  readonly examples: readonly Example[];
  readonly keeps?: readonly Kept[];
  /** It can take a packed fraction as its current value. Any other gets digits. */
  takesFraction?(spec: Spec): boolean;
  analyse(spec: Spec, scope: Scope): Analysis<Data> | Expr | Promise<Analysis<Data> | Expr>;
}

export type AnyTransformer = Transformer<TransformerSpec, never> & { readonly name: string };

export type Defined<Type, Data> = AnyTransformer & Operator<Data> & { readonly type: Type };

export function defineTransformer<Type extends TransformerType, Data>(
  type: Type,
  definition: Transformer<SpecOf<Type>, Data>,
): Defined<Type, Data> {
  return { ...definition, name: type, type } as Defined<Type, Data>;
}
