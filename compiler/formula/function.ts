import type { RunCode } from "../../runtime/faults/codes.js";
import type { TransformerSpec } from "../../schema/transformers.js";
import { followedBy } from "../language/basics.js";
import type { Expr } from "../language/expression.js";
import { cutFrom } from "../language/known.js";
import { type Site, type Term, textTerm } from "./term.js";

/** Run as a test, and shown in the reference: a formula, its result or the code of its error, and the cells that it reads. */
export type FunctionExample = readonly [
  formula: string,
  result: string | { readonly error: RunCode },
  cells?: Readonly<Record<string, string>>,
];

/** For a function that looks at other rows: a formula, a key of its stage, the cells of some columns, and the results in turn. */
export interface RowsExample {
  readonly formula: string;
  readonly stage?: string;
  readonly columns: Readonly<Record<string, readonly string[]>>;
  readonly results: readonly string[];
}

export interface FormulaFunction {
  readonly name: string;
  /** As the reference shows it. `?` marks an argument that may be left out, and `…` any number of further ones. */
  readonly signature: string;
  /** Markdown, for the reference. */
  readonly description: string;
  readonly examples: readonly FunctionExample[];
  readonly overRows?: readonly RowsExample[];
  /** With so many arguments, the first is read of every row of the group. */
  readsGroup?(count: number): boolean;
  /** Gets as many arguments as the signature allows. It may throw a FormulaFault. */
  build(site: Site, ...args: Term[]): Term | Promise<Term>;
}

export function defineFunction(signature: string, definition: Omit<FormulaFunction, "name" | "signature">): FormulaFunction {
  return { name: signature.slice(0, signature.indexOf("(")), signature, ...definition };
}

export function arityOf({ signature }: FormulaFunction): { least: number; most: number } {
  const parameters = /\((.*)\)/.exec(signature)![1]!.split(", ").filter(Boolean);
  const least = parameters.filter((parameter) => !/[?…]$/.test(parameter)).length;
  return { least, most: parameters.includes("…") ? Number.POSITIVE_INFINITY : parameters.length };
}

/** Runs a transformer on a value. `sources` has the argument that each of its keys comes from, for what is said of that key. */
export async function transformed(
  site: Site,
  value: Expr,
  spec: TransformerSpec & Readonly<Record<string, unknown>>,
  sources: Readonly<Record<string, Term>> = {},
): Promise<Term> {
  const { scope } = site.setting;
  const { values } = scope.context.places.add(spec, site.span);
  for (const [key, source] of Object.entries(sources)) values.set(key, source.site.span);
  const link = await scope.chain([spec], { input: value.known, isInFallback: false });
  return textTerm(site, followedBy(value, link));
}

/** For an operator that cuts or changes the current value, as its transformer does. */
export function changed(site: Site, subject: Term, link: Expr): Term {
  return textTerm(site, followedBy(subject.text(), link), { ...cutFrom(subject.known), column: subject.known.column });
}
