// The type that the branches of a choice share, for `if` and `coalesce` as for `case` and `fallback`.

import type { Place } from "../../runtime/faults/fault.js";
import { dateKnown, MOVE_DATE } from "../dates/operators.js";
import { isIsoText } from "../dates/pattern.js";
import { current, followedBy, TEXT, textNode } from "../language/basics.js";
import type { Expr } from "../language/expression.js";
import { either, isNumberText, numberKnown } from "../language/known.js";
import { node } from "../language/nodes.js";
import type { Choice } from "../language/scope.js";
import type { Known, Origin } from "../language/values.js";
import { asFigure, spelled, WRITE_FIGURE } from "../numbers/figures.js";
import { CHECK_BOOLEAN } from "./operators.js";
import { type Site, Term, type TermType, typeOf } from "./term.js";

const isNothing = ({ constant }: Known): boolean => constant === null || constant === "";

/** Whether a transformer's constant, which is always text, can stand for a value of this type. */
export function spellsType(type: TermType, text: string, point = "."): boolean {
  if (type === "number") return isNumberText(text, point);
  return type === "date" ? isIsoText(text) : type === "boolean" && (text === "true" || text === "false");
}

function sharedType(branches: readonly Known[], takesConstants: boolean): TermType {
  const type = branches.map(typeOf).find((some) => some !== "text") ?? "text";
  const fits = (branch: Known): boolean => {
    if (typeOf(branch) !== "text") return typeOf(branch) === type;
    return branch.isCell || isNothing(branch) || (takesConstants && spellsType(type, branch.constant ?? ""));
  };
  return branches.every(fits) ? type : "text";
}

/** How a number in any of these texts is written, if they agree. A constant without a point agrees with all. */
export function sharedOrigin(branches: readonly Known[]): Origin | undefined {
  const telling = branches.filter(({ constant }) => constant === undefined || constant?.includes("."));
  const forms = telling.map(({ origin: { point, thousands, written } = {} }) => ({ point, thousands, written }));
  return new Set(forms.map((form) => JSON.stringify(form))).size === 1 ? forms[0] : undefined;
}

function numberChoice(values: readonly Expr[], branches: readonly Known[], place: Place): Choice {
  const computed = branches.filter((branch) => typeOf(branch) === "number" && branch.constant === undefined);
  const { point = ".", thousands } = sharedOrigin(computed) ?? {};
  const isGrouped = thousands !== undefined && branches.every((branch) => computed.includes(branch) || isNothing(branch));
  const respelled = (value: Expr): Expr => {
    const { known } = value;
    if (typeof known.constant === "string" && value.op === TEXT) return textNode(known.constant.replace(".", point));
    const isAlike = typeOf(known) === "number" && known.origin?.point === point && (isGrouped || !known.origin.thousands);
    if (isAlike || isNothing(known)) return value;
    const figure = asFigure(current(known), value.place.mapping ? value.place : place);
    const format = { scale: "as read", outDecimal: point === "." ? undefined : point } as const;
    return followedBy(value, node(WRITE_FIGURE, format, { args: [figure], place }));
  };
  const mayBeFraction = branches.some((branch) => branch.mayBeFraction);
  return {
    values: values.map(respelled),
    known: { ...numberKnown(point, "as read", undefined, isGrouped ? thousands : undefined), mayBeFraction },
  };
}

function typedChoice(type: TermType, values: readonly Expr[], branches: readonly Known[], place: Place): Choice {
  const checked = (check: (place: Place) => Expr): Expr[] =>
    values.map((value) => (value.known.isCell ? followedBy(value, check(value.place.mapping ? value.place : place)) : value));
  switch (type) {
    case "number":
      return numberChoice(values, branches, place);
    case "date":
      return { values: checked((at) => node(MOVE_DATE, { method: "tidy" }, { place: at })), known: dateKnown(undefined) };
    case "boolean":
      return { values: checked((at) => node(CHECK_BOOLEAN, null, { place: at })), known: { type: { name: "boolean" } } };
    case "text": {
      const origin = sharedOrigin(branches);
      const isCell = origin !== undefined && branches.every((branch) => branch.isCell || isNothing(branch));
      return {
        values: values.map((value) => spelled(value, place)),
        known: { literals: either(branches).literals, origin, isCell },
      };
    }
  }
}

/** `branches` tell what is known of each value where it is the one that is chosen. */
export function shareType(values: readonly Expr[], branches: readonly Known[], place: Place, takesConstants = false): Choice {
  const choice = typedChoice(sharedType(branches, takesConstants), values, branches, place);
  return { ...choice, known: { ...choice.known, isFilled: branches.every(({ isFilled }) => isFilled) } };
}

export interface Chooser {
  readonly branches: readonly Term[];
  readonly chosen?: readonly Known[];
  amongValues(values: readonly Expr[]): Expr;
  /** Without it, a number is read from the value. */
  amongFigures?(figures: readonly Expr[]): Expr;
}

/** A choice of numbers or of cells is made among the numbers themselves, where a number is needed. */
export function choiceTerm(site: Site, { branches, chosen, amongValues, amongFigures }: Chooser): Term {
  const knowns = chosen ?? branches.map(({ known }) => known);
  const place = branches[0]!.place;
  const { values, known } = shareType(
    branches.map((branch) => branch.value()),
    knowns,
    place,
  );
  const areFigures = typeOf(known) === "number" || knowns.every((branch) => branch.isCell || isNothing(branch));
  const figureOf = (branch: Term): Expr => (isNothing(branch.known) ? asFigure(branch.value()) : branch.figure());
  // A cell is read as a number in either form, and so must be looked at for its format.
  if (typeOf(known) === "number") branches.map(figureOf);
  return new Term(site, {
    known: { ...known, column: branches.find((branch) => branch.known.column)?.known.column },
    value: () => amongValues(values),
    figure: areFigures && amongFigures ? () => amongFigures(branches.map(figureOf)) : undefined,
  });
}
