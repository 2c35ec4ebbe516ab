import type { RunCode } from "../../runtime/faults/codes.js";
import type { Place } from "../../runtime/faults/fault.js";
import type { SpecOf, TransformerSpec, TransformerType } from "../../schema/transformers.js";
import type { Code } from "../code/code.js";
import type { Emitter } from "./emitter.js";
import type { Known, Origin } from "./plan.js";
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

export interface Analysis<Data> {
  /** Plain data: all that the emitter needs. */
  readonly data: Data;
  readonly result?: Known;
}

/** Everything about one transformer but its keys, which are in schema/transformers.ts. */
export interface Transformer<Spec, Data> {
  /** Markdown, for the reference. */
  readonly description: string;
  readonly examples: readonly Example[];
  analyse(spec: Spec, scope: Scope): Analysis<Data> | Promise<Analysis<Data>>;
  /** An expression for the result. A transformer has either this or `emit`. */
  express?(data: Data, value: Code, out: Emitter, place: Place): Code;
  /** Statements that leave the result in the variable `value`. */
  emit?(data: Data, value: Code, out: Emitter, place: Place): Code;
  /** The result for a constant input: null is absent, and undefined leaves it to run time. */
  fold?(data: Data, text: string): string | null | undefined;
  /** A blank value is handed on untouched. */
  skipsBlank?(data: Data): boolean;
  /** Its code leaves a blank as it is anyway, so there is no need to test for one. */
  readonly keepsBlank?: boolean;
  ignoresInput?(data: Data): boolean;
  /** Its result is its input. */
  readonly passesOn?: boolean;
  /** It cannot fail and leaves no trace, so it may be dropped if its result is. */
  readonly isHarmless?: boolean;
}

export type AnyTransformer = Transformer<TransformerSpec, unknown>;

export function defineTransformer<Type extends TransformerType, Data>(
  type: Type,
  definition: Transformer<SpecOf<Type>, Data>,
): AnyTransformer & { readonly type: Type } {
  return { ...(definition as AnyTransformer), type };
}

export const always = (): boolean => true;

export const PLAIN_ORIGIN: Origin = { point: "." };

export const isPlainOrBlank = (text: string | null): boolean => /^(-?\d+(\.\d+)?)?$/.test(text ?? "");

/** What is known of a number that a transformer writes. */
export function numberKnown(point: string, isFilled: boolean | undefined): Known {
  return { type: { name: "number", point }, origin: { point }, isFilled };
}

/** A computed number stays one where it is only kept or chosen. `1.5` can be read beside `1,5`, as neither is grouped. */
export function eitherOrigin(results: readonly Known[]): Origin | undefined {
  const points = new Set(results.map(({ origin }) => (origin?.unless ? undefined : origin?.point)));
  if (points.size > 1) points.delete(".");
  const [point] = points;
  const decimals = results.map(({ origin }) => origin?.decimals).find((some) => some !== undefined);
  return points.size === 1 && point !== undefined ? { point, decimals } : undefined;
}

export function constantKnown(value: string | null): Known {
  return {
    constant: value,
    literals: [value ?? ""],
    isFilled: Boolean(value?.trim()),
    origin: isPlainOrBlank(value) ? PLAIN_ORIGIN : undefined,
    ...(value !== null && { length: [...value].length }),
  };
}

/** The values that any of several results can have, if all are known. */
export function eitherLiterals(results: readonly Known[]): readonly string[] | undefined {
  return results.every(({ literals }) => literals) ? [...new Set(results.flatMap(({ literals }) => literals!))] : undefined;
}

/** What is known of a value once it has passed a test for blanks. */
export function whenFilled({ literals }: Known): Known {
  return { isFilled: true, literals: literals?.filter((text) => text.trim() !== "") };
}
