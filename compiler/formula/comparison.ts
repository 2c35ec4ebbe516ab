import { warnIfNeverEqual } from "../conditions/never-equal.js";
import { all, any, EQUALS, HAS_TEXT, not } from "../conditions/operators.js";
import { RELATE_DATES } from "../dates/operators.js";
import { isIsoText } from "../dates/pattern.js";
import type { Expr } from "../language/expression.js";
import { node } from "../language/nodes.js";
import { COMPARE_FIGURES, type Relation } from "../numbers/figures.js";
import { type Term, type TermType, testTerm } from "./term.js";

const isQuotedDate = ({ parts: { quoted } }: Term): boolean => quoted !== undefined && isIsoText(quoted);

function comparedAs(sides: readonly Term[], isOrder: boolean): TermType {
  const typed = sides.find(({ type }) => type !== "text");
  if (typed) return typed.type;
  return !isOrder ? "text" : sides.some(isQuotedDate) ? "date" : "number";
}

function isOneOfTexts(value: Term, items: readonly Term[]): Expr {
  const { context } = value.site.setting.scope;
  for (const { parts, site } of items) warnIfNeverEqual(value.known, parts.quoted!, site.span, context);
  return node(
    HAS_TEXT,
    { where: "in", ignoreCase: false, values: items.map(({ parts }) => parts.quoted!) },
    { args: [value.text()] },
  );
}

function equalAsText(left: Term, right: Term): Expr {
  if (right.parts.quoted !== undefined) return isOneOfTexts(left, [right]);
  if (left.parts.quoted !== undefined) return isOneOfTexts(right, [left]);
  return node(EQUALS, { ignoreCase: false }, { args: [left.text(), right.text()] });
}

/** So that a blank and `false` are equal. */
const asWord = (truth: Term): Expr => testTerm(truth.site, truth.test()).value();

export function compare(left: Term, relation: Relation, right: Term): Expr {
  const isOrder = relation !== "eq" && relation !== "ne";
  const asAsked = (equality: Expr): Expr => (relation === "ne" ? not(equality) : equality);
  const besideEmpty = right.parts.quoted === "" ? left : left.parts.quoted === "" ? right : undefined;
  if (besideEmpty && !isOrder) return asAsked(besideEmpty.isBlank());
  switch (comparedAs([left, right], isOrder)) {
    case "number":
      return node(COMPARE_FIGURES, relation, { args: [left.figure(), right.figure()] });
    case "date":
      return node(RELATE_DATES, relation, { args: [left.date(), right.date()] });
    case "boolean":
      if (isOrder) throw left.fault("puts conditions in order", "they can only be equal or not");
      return asAsked(node(EQUALS, { ignoreCase: false }, { args: [asWord(left), asWord(right)] }));
    case "text":
      return asAsked(equalAsText(left, right));
  }
}

function testsAgainst(value: Term, relation: "eq" | "ne", items: readonly Term[]): Expr[] {
  const texts = value.type === "text" ? items.filter(({ parts }) => parts.quoted) : [];
  const others = items.filter((item) => !texts.includes(item)).map((item) => compare(value, relation, item));
  if (texts.length === 0) return others;
  return [relation === "eq" ? isOneOfTexts(value, texts) : not(isOneOfTexts(value, texts)), ...others];
}

export const isAmong = (value: Term, items: readonly Term[]): Expr => any(testsAgainst(value, "eq", items));

/** As with `<>`, a blank is not other than a number or a date. */
export const isNoneOf = (value: Term, items: readonly Term[]): Expr => all(testsAgainst(value, "ne", items));
