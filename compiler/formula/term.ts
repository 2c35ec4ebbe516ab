import { once } from "../../runtime/base/once.js";
import type { Rounding } from "../../runtime/base/rounding.js";
import { show } from "../../runtime/base/show.js";
import type { Place } from "../../runtime/faults/fault.js";
import { parsePlain, type WrittenFormat } from "../../runtime/values/decimal.js";
import type { WholeRange } from "../../runtime/values/figures.js";
import { blank } from "../conditions/operators.js";
import { isIsoText } from "../dates/pattern.js";
import type { Span } from "../diagnostics/reporter.js";
import { textNode } from "../language/basics.js";
import type { Expr } from "../language/expression.js";
import { node } from "../language/nodes.js";
import type { Scope } from "../language/scope.js";
import type { Known } from "../language/values.js";
import { asFigure, FIGURE_IS_BLANK, spelled, WHOLE } from "../numbers/figures.js";
import { FormulaFault } from "./fault.js";
import { IF_TEXT, IS_TRUE } from "./operators.js";

export type TermType = "text" | "number" | "boolean" | "date";

/** What all parts of one formula share. */
export interface Setting {
  readonly scope: Scope;
  /** The whole formula, in the mapping. */
  readonly span: Span;
  readonly rounding: Rounding;
  /** What it means if only some operands are blank. */
  readonly blank: "error" | "zero" | "keep";
  /** Beats the format of the input's cells. */
  readonly written: WrittenFormat | undefined;
  /** Under `blank: zero`, a test for each operand of whether it is blank. */
  readonly blankTests: Expr[];
}

/** Where a part stands. */
export interface Site {
  readonly setting: Setting;
  /** In the mapping. */
  readonly span: Span;
}

/** Only what is asked for is built, so a part can give whichever form suits its user without a detour through text. */
export interface TermParts {
  readonly known: Known;
  /** As a cell holds it. */
  value(): Expr;
  readonly figure?: (() => Expr) | undefined;
  readonly test?: (() => Expr) | undefined;
  /** It stands in the formula as this text in quotes, or as this number. */
  readonly quoted?: string;
  readonly decimal?: string;
  /** It is the same in every row, and so is no operand that could be blank. */
  readonly isConstant?: boolean | undefined;
  /** It belongs to the stretch of arithmetic around it, where anything else is one operand. */
  readonly isArithmetic?: boolean;
  /** For a table's cell: the same, but a miss is blank. */
  readonly forgiving?: Term;
}

export function typeOf({ type }: Known): TermType {
  return !type || type.name === "string" || type.name === "list" ? "text" : type.name;
}

export function placeIn({ scope, span }: Setting, column?: string): Place {
  return scope.context.placeOf(span, column, scope.owner.target);
}

const A_TYPE: Record<TermType, string> = { text: "text", number: "a number", boolean: "a condition", date: "a date" };

/** A part of a formula, whose type is known. Asking for a form that it cannot have throws a FormulaFault. */
export class Term {
  readonly site: Site;
  readonly parts: TermParts;
  readonly known: Known;
  readonly type: TermType;
  readonly place: Place;
  /** As a cell holds it, which may be a packed fraction. */
  readonly value = once((): Expr => ({ ...this.valueWithPlace(), known: this.known }));
  private readonly madeFigure = once(() => this.parts.figure?.() ?? this.readFigure());

  constructor(site: Site, parts: TermParts) {
    this.site = site;
    this.parts = parts;
    this.known = parts.known;
    this.type = typeOf(parts.known);
    this.place = placeIn(site.setting, parts.known.column);
  }

  get forgiving(): Term {
    return this.parts.forgiving ?? this;
  }

  text(): Expr {
    return spelled(this.value(), this.place);
  }

  figure(): Expr {
    this.expect("number");
    return this.madeFigure();
  }

  test(): Expr {
    this.expect("boolean");
    return this.parts.test?.() ?? node(IS_TRUE, null, { args: [this.value()], place: this.place });
  }

  /** Text that is to be read as ISO 8601. */
  date(): Expr {
    if (this.parts.quoted === undefined || !isIsoText(this.parts.quoted)) this.expect("date");
    return this.value();
  }

  isBlank(): Expr {
    return this.type === "number" && this.parts.figure
      ? node(FIGURE_IS_BLANK, null, { args: [this.figure()] })
      : blank(this.value());
  }

  /** A count or a position, which is checked now if it is written as a number. */
  whole(range: WholeRange): Expr {
    if (this.parts.decimal !== undefined) return node(WHOLE, this.wholeConstant(range));
    return node(WHOLE, range, { args: [this.figure()], place: this.place });
  }

  wholeConstant({ name, least = Number.MIN_SAFE_INTEGER, most = Number.MAX_SAFE_INTEGER }: WholeRange): number {
    const number = Number(this.parts.decimal);
    if (Number.isInteger(number) && number >= least && number <= most) return number;
    const range = `${least > Number.MIN_SAFE_INTEGER ? ` from ${least}` : ""}${most < Number.MAX_SAFE_INTEGER ? ` up to ${most}` : ""}`;
    throw this.fault(`needs a whole number${range} for ${name}${Number.isNaN(number) ? ", written out" : ""}`);
  }

  /** For what is checked when the mapping is compiled, such as a pattern. */
  quotedText(name: string): string {
    if (this.parts.quoted === undefined)
      throw this.fault(`needs text in quotes for ${name}`, "it is checked when the mapping is compiled");
    return this.parts.quoted;
  }

  fault(cause: string, hint?: string): FormulaFault {
    return new FormulaFault(cause, this.site.span, hint);
  }

  private valueWithPlace(): Expr {
    const value = this.parts.value();
    return value.place.mapping ? value : { ...value, place: this.place };
  }

  private readFigure(): Expr {
    const { scope, written } = this.site.setting;
    const { origin = {}, column } = this.known;
    if (!written) scope.context.numbers.readings.push({ origin, column, span: this.site.span });
    return asFigure(this.value(), this.place, written);
  }

  private expect(wanted: TermType): void {
    const { quoted } = this.parts;
    if (this.type === wanted || (this.type === "text" && quoted === undefined)) return;
    const found = quoted === undefined ? A_TYPE[this.type] : `the text ${show(quoted)}`;
    throw this.fault(`has ${found} where ${A_TYPE[wanted]} belongs`, typeHint(this.type, wanted, quoted));
  }
}

function typeHint(found: TermType, wanted: TermType, quoted: string | undefined): string | undefined {
  if (quoted !== undefined && (wanted === "number" ? parsePlain(quoted) : /^(true|false)$/.test(quoted)))
    return "leave the quotes out";
  if (wanted === "boolean") return "compare it with something, as in x > 0";
  if (wanted === "date") return 'write a date as "2024-12-31", or read one with date(x, pattern)';
  if (found === "date") return "count with days(from, to), and move a date with addDays(d, n)";
  return found === "boolean" ? "write if(condition, 1, 0)" : "text is joined with &, and a column's name goes in {braces}";
}

/** Warns of what is valid, but can hardly be meant. */
export function doubt({ setting, span }: Site, cause: string, hint: string): void {
  setting.scope.report("bad-formula", span, { cause }, { hint, severity: "warning" });
}

export function textTerm(site: Site, value: Expr, known = value.known): Term {
  return new Term(site, { known, value: () => value });
}

export function testTerm(site: Site, test: Expr): Term {
  const value = (): Expr => node(IF_TEXT, null, { args: [test, textNode("true"), textNode("false")] });
  return new Term(site, { known: { type: { name: "boolean" }, isFilled: true }, value, test: () => test });
}
