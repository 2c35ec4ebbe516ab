// What formulas do with ISO 8601 dates.

import type { BlankRule } from "../../runtime/values/figures.js";
import { type Code, helpers, join, js, key, literal } from "../code/code.js";
import { heap } from "../code/symbols.js";
import { textNode } from "../language/basics.js";
import type { Emitter, Expr, Operator } from "../language/expression.js";
import { node } from "../language/nodes.js";
import type { Known } from "../language/values.js";
import { type Relation, relate, ruleCode } from "../numbers/figures.js";

const { DateMover, DateSpan } = helpers("values/date-math", "DateMover", "DateSpan");

export const dateKnown = (isFilled: boolean | undefined): Known => ({ type: { name: "date", isText: true }, isFilled });

export function dateMover(out: Emitter): Code {
  return out.inputConstant("Mover", js`new ${DateMover}(${heap})`, "date");
}

export interface Move {
  readonly method: "tidy" | "addDays" | "addMonths" | "addSeconds" | "startOf";
  readonly period?: string;
}

/** Moves the current value. Its argument, if it has one, says how far. */
export const MOVE_DATE: Operator<Move> = {
  name: "moveDate",
  skipsBlank: true,
  canFail: true,
  express({ data: { method, period }, args, place }, value, out) {
    const given = [
      value,
      ...args.map((count) => out.express(count, value)),
      period !== undefined && literal(period),
      out.place(place),
    ];
    return js`${dateMover(out)}.${key(method)}(${join(given, ", ")})`;
  },
};

function spanCall(method: string, rule: BlankRule | undefined, dates: readonly Expr[], current: Code, out: Emitter): Code {
  const places = literal(dates.map(({ place }) => out.place(place)));
  const span = out.register("Span", js`new ${DateSpan}(${join([heap, places, rule && ruleCode(rule, out)], ", ")})`);
  const [from, to] = dates.map((date) => out.express(date, current));
  return js`${span}.${key(method)}(${from}, ${to})`;
}

export const RELATE_DATES: Operator<Relation> = {
  name: "relateDates",
  form: "test",
  ignoresCurrent: true,
  canFail: true,
  express: ({ data, args }, current, out) => relate(spanCall("compare", undefined, args, current, out), data),
};

/** A date's place in time. One without an offset counts as UTC, and one without a time as midnight. */
export function secondsOf(date: Expr): Expr {
  return node(TIME_BETWEEN, { unit: "seconds", rule: {} }, { args: [textNode("1970-01-01T00:00:00Z"), date] });
}

export const TIME_BETWEEN: Operator<{ readonly unit: "days" | "seconds"; readonly rule: BlankRule }> = {
  name: "timeBetween",
  form: "exact",
  ignoresCurrent: true,
  canFail: true,
  express: ({ data: { unit, rule }, args }, current, out) => spanCall(unit, rule, args, current, out),
};
