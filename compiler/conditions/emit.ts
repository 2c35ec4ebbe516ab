import { type Code, helpers, join, js, literal } from "../code/code.js";
import { equal, heap, isBlank, toText } from "../code/symbols.js";
import type { Emitter } from "../language/emitter.js";
import type { Comparison, Condition } from "../language/plan.js";
import { emitTest } from "../regexp/emit.js";

const { Bound } = helpers("values/number", "Bound");

/** With more values than this, a set is quicker than comparing each. */
const MOST_COMPARED = 6;
const OPERATORS: Record<Comparison, Code> = { lt: js`<`, lte: js`<=`, gt: js`>`, gte: js`>=` };

function combine(tests: readonly Code[], operator: " && " | " || ", isOperand: boolean): Code {
  return isOperand && tests.length > 1 ? js`(${join(tests, operator)})` : join(tests, operator);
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
  const value = condition.read ? out.read(condition.read) : current;
  if (condition.kind === "blank") return js`${isBlank}(${heap}, ${value})`;
  if (condition.kind === "matches") return emitTest(condition.pattern, value, out);
  if (condition.kind === "in") {
    const { values } = condition;
    if (values.length > MOST_COMPARED)
      return js`${out.moduleConstant("SET", js`new Set(${literal(values)})`)}.has(${toText}(${heap}, ${value}))`;
    return combine(
      values.map((text) => js`${equal}(${heap}, ${value}, ${out.text(text)})`),
      " || ",
      isOperand,
    );
  }
  const { kind, bound, point, place } = condition;
  const limit = out.inputConstant("Bound", js`new ${Bound}(${bound}${point !== undefined && point !== "." && js`, ${point}`})`);
  const test = js`${limit}.compare(${heap}, ${value}, ${out.place(place)}) ${OPERATORS[kind]} 0`;
  return isOperand ? js`(${test})` : test;
}
