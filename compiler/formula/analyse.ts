import type { SpecOf } from "../../schema/transformers.js";
import { all } from "../conditions/operators.js";
import type { Span } from "../diagnostics/reporter.js";
import { textNode } from "../language/basics.js";
import type { Expr } from "../language/expression.js";
import { node } from "../language/nodes.js";
import type { Scope } from "../language/scope.js";
import { written } from "./arithmetic.js";
import { Checker, type Library } from "./checker.js";
import { FormulaFault } from "./fault.js";
import { IF_TEXT, TRUTH, withGiven } from "./operators.js";
import { parseSyntax } from "./parse.js";
import type { Setting, Term } from "./term.js";

/** A value that is compared with several others stands in the code once for each, and that can multiply. */
const MOST_NODES = 20_000;

export interface FormulaSource {
  readonly text: string;
  readonly span: Span;
  readonly hasCurrent: boolean;
  /** The other keys of `formula`. */
  readonly keys?: Omit<SpecOf<"formula">, "type" | "value">;
}

function sizeOf(expr: Expr, known = new Map<Expr, number>()): number {
  if (!known.has(expr))
    known.set(
      expr,
      expr.args.reduce((size, arg) => size + sizeOf(arg, known), 1),
    );
  return known.get(expr)!;
}

/** Nothing if the formula has a mistake, which is then reported. */
async function analyseAs(
  finish: (term: Term) => Expr,
  source: FormulaSource,
  scope: Scope,
  library: Library,
): Promise<Expr | undefined> {
  const { text, span, hasCurrent, keys: { rounding = "halfUp", blank = "error", decimal, thousands } = {} } = source;
  const format = decimal === undefined && thousands === undefined ? undefined : { decimal: decimal ?? ".", thousands };
  const setting: Setting = { scope, span, rounding, blank, written: format, blankTests: [] };
  const inMapping = scope.context.reporter.locator(span, text);
  const checker = new Checker(setting, library, inMapping, hasCurrent);
  let isParsed = false;
  try {
    const syntax = parseSyntax(text);
    isParsed = true;
    const formula = finish(await checker.term(syntax));
    if (sizeOf(formula) > MOST_NODES) throw new FormulaFault("is too large", span, "work parts of it out under let");
    return checker.readsCurrent ? withGiven(formula) : formula;
  } catch (error) {
    if (!(error instanceof FormulaFault)) throw error;
    scope.report("bad-formula", isParsed ? error.span : inMapping(error.span), { cause: error.cause }, { hint: error.hint });
    return undefined;
  }
}

function valueOfTerm(term: Term, { scale, outDecimal }: FormulaSource["keys"] = {}): Expr {
  const value = (scale === undefined && outDecimal === undefined ? term : written(term.site, term, { scale, outDecimal })).value();
  const { blankTests } = term.site.setting;
  if (blankTests.length === 0) return value;
  return node(IF_TEXT, null, { args: [all(blankTests), textNode(null), value], known: value.known, place: value.place });
}

export async function analyseFormula(source: FormulaSource, scope: Scope, library: Library): Promise<Expr> {
  return (await analyseAs((term) => valueOfTerm(term, source.keys), source, scope, library)) ?? { ...textNode(""), known: {} };
}

export async function analyseFormulaTest(source: FormulaSource, scope: Scope, library: Library): Promise<Expr> {
  return (await analyseAs((term) => term.test(), source, scope, library)) ?? node(TRUTH, true);
}
