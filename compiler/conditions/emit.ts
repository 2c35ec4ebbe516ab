import { caselessText } from "../../runtime/values/text-forms.js";
import { type Code, helpers, join, js, literal, NOTHING } from "../code/code.js";
import { equal, heap, isBlank, textOf } from "../code/symbols.js";
import { loadDatePair } from "../dates/emit.js";
import type { Emitter } from "../language/emitter.js";
import type { Condition } from "../language/plan.js";
import { fixedNumber, readNumber } from "../numbers/emit.js";
import { emitTest } from "../regexp/emit.js";

const { caseless } = helpers("values/casing", "caseless");
const TEXT_TESTS = { in: equal, ...helpers("values/pieces", "contains", "startsWith", "endsWith") };

/** With more values than this, a set is quicker than comparing each. */
const MOST_COMPARED = 6;
const OPERATORS = { lt: js`<`, lte: js`<=`, gt: js`>`, gte: js`>=`, before: js`>`, after: js`<` };

function combine(tests: readonly Code[], operator: " && " | " || ", isOperand: boolean): Code {
  return isOperand && tests.length > 1 ? js`(${join(tests, operator)})` : join(tests, operator);
}

/** The tests that must all hold for a value to be within a bound. */
function emitBound({ kind, subject, bound }: Extract<Condition, { bound: unknown }>, value: Code, out: Emitter): Code[] {
  const isFixed = typeof bound === "string";
  const isDate = kind === "before" || kind === "after";
  const other = isFixed ? NOTHING : out.read(bound.read!);
  const areFilled = (isFixed ? [value] : [value, other]).map((side) => js`!${isBlank}(${heap}, ${side})`);
  const difference = isDate
    ? js`${loadDatePair([subject, value], isFixed ? [subject, out.text(bound)] : [bound, other], out)}.lead()`
    : js`${readNumber(subject, value, out)}.compare(${isFixed ? fixedNumber(bound, out) : readNumber(bound, other, out)})`;
  return [...areFilled, js`${difference} ${OPERATORS[kind]} 0`];
}

/** A boolean expression. An operand comes in brackets if it needs them. */
export function emitCondition(condition: Condition, current: Code, out: Emitter, isOperand = false): Code {
  if ("conditions" in condition)
    return combine(
      condition.conditions.map((inner) => emitCondition(inner, current, out, true)),
      condition.kind === "all" ? " && " : " || ",
      isOperand,
    );
  if (condition.kind === "not") return js`!${emitCondition(condition.condition, current, out, true)}`;
  const value = condition.subject.read ? out.read(condition.subject.read) : current;
  if (condition.kind === "blank") return js`${isBlank}(${heap}, ${value})`;
  if (condition.kind === "matches") return emitTest(condition.pattern, value, out);
  if ("bound" in condition) return combine(emitBound(condition, value, out), " && ", isOperand);

  const folded = (text: Code): Code => (condition.ignoreCase ? js`${caseless}(${heap}, ${text})` : text);
  if (condition.kind === "equals") return js`${equal}(${heap}, ${folded(value)}, ${folded(out.read(condition.other.read!))})`;
  const values = condition.ignoreCase ? condition.values.map(caselessText) : condition.values;
  if (condition.kind === "in" && values.length > MOST_COMPARED)
    return js`${out.moduleConstant("SET", js`new Set(${literal(values)})`)}.has(${textOf(folded(value))})`;
  const tests = values.map((text) => js`${TEXT_TESTS[condition.kind]}(${heap}, ${folded(value)}, ${out.text(text)})`);
  return combine(tests, " || ", isOperand);
}
