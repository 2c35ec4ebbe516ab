import type { Place } from "../../runtime/faults/fault.js";
import type { WrittenFormat } from "../../runtime/values/decimal.js";
import type { ResultFormat } from "../../runtime/values/exact-cells.js";
import { type Code, doc, helpers, join, js, key, literal } from "../code/code.js";
import { ABSENT, faults, heap, isBlank, textOf } from "../code/symbols.js";
import { loadDatePair } from "../dates/emit.js";
import type { Emitter } from "../language/emitter.js";
import type { Operand } from "../language/plan.js";
import { fixedNumber, newRegister, readNumber } from "../numbers/emit.js";
import type { Expression } from "./parse.js";

const { NumberWriter } = helpers("values/exact-cells", "NumberWriter");
const { blankOperand } = faults("blankOperand");

export interface Formula {
  readonly text: string;
  /** Each column is a place among the operands. */
  readonly expression: Expression<number>;
  readonly operands: readonly Operand[];
  /** Those that it has more than once. */
  readonly repeated: readonly number[];
  readonly blank: "error" | "zero" | "keep";
  /** How its input columns are written, if it says so. */
  readonly written: WrittenFormat | undefined;
  readonly result: ResultFormat;
}

/** Writes an expression as calls on registers. Each call leaves its result in the register on its left. */
class ExpressionWriter {
  /** Statements that read the columns which the expression has more than once. */
  readonly readings: Code[] = [];
  private readonly shared = new Map<number, Code>();
  private readonly formula: Formula;
  private readonly values: readonly Code[];
  private readonly out: Emitter;
  private readonly place: Place;

  constructor(formula: Formula, values: readonly Code[], out: Emitter, place: Place) {
    this.formula = formula;
    this.values = values;
    this.out = out;
    this.place = place;
  }

  /** An expression for a register that may be changed. */
  write(expression: Expression<number>): Code {
    const { formula, out } = this;
    switch (expression.kind) {
      case "number":
        return js`${newRegister(out)}.set(${this.fixed(expression)})`;
      case "column": {
        const fixed = this.fixed(expression);
        return fixed ? js`${newRegister(out)}.set(${fixed})` : this.read(expression.column);
      }
      case "negate":
      case "abs":
        return js`${this.write(expression.of)}.${key(expression.kind)}()`;
      case "floor":
      case "ceil":
        return js`${this.write(expression.of)}.round(0, ${expression.kind})`;
      case "round":
        return js`${this.write(expression.of)}.round(${expression.digits}, ${formula.result.rounding ?? "halfUp"})`;
      case "days":
      case "seconds":
        return this.writeInterval(expression);
      default: {
        const { kind, left, right } = expression;
        const target = this.write(left);
        const operand = this.fixed(right) ?? this.write(right);
        return js`${target}.${key(kind)}(${operand}${kind === "divide" && js`, ${out.place(this.place)}`})`;
      }
    }
  }

  private read(column: number): Code {
    return readNumber(this.formula.operands[column]!, this.values[column]!, this.out, this.formula.written);
  }

  /** A register that must not be changed, for a number or for a column that is read more than once. */
  private fixed(expression: Expression<number>): Code | undefined {
    if (expression.kind === "number") return fixedNumber(expression.text, this.out);
    if (expression.kind !== "column" || !this.formula.repeated.includes(expression.column)) return undefined;
    const { column } = expression;
    if (!this.shared.has(column)) {
      const name = this.out.locals.camel(this.formula.operands[column]!.name, "Exact");
      this.shared.set(column, name);
      this.readings.push(js`const ${name} = ${this.read(column)};`);
    }
    return this.shared.get(column);
  }

  private writeInterval({ kind, from, to }: Extract<Expression<number>, { from: number }>): Code {
    const { formula, values, out } = this;
    const register = newRegister(out);
    const pair = loadDatePair([formula.operands[from]!, values[from]!], [formula.operands[to]!, values[to]!], out);
    const interval = kind === "days" ? js`${register}.setSmall(${pair}.days(), 1)` : js`${pair}.seconds(${register})`;
    if (formula.blank !== "zero") return interval;
    return js`(${isBlank}(${heap}, ${values[from]}) || ${isBlank}(${heap}, ${values[to]}) ? ${register}.setSmall(0, 1) : ${interval})`;
  }
}

/** Statements that leave the formula's result in `value`. */
export function emitFormula(formula: Formula, value: Code, out: Emitter, place: Place): Code {
  const { operands, blank } = formula;
  const values = operands.map(({ read, name }) => (read ? out.locals.camel(name, "Value") : value));
  const declarations = operands.map(({ read }, index) => read && js`const ${values[index]} = ${out.read(read)};`);
  const writer = out.inputConstant("Writer", js`new ${NumberWriter}(${heap}, ${literal(formula.result)})`);
  const expressions = new ExpressionWriter(formula, values, out, place);
  const number = expressions.write(formula.expression);
  const work = js`${expressions.readings}
    ${doc(formula.text)}
    ${value} = ${writer}.write(${number}, ${out.place(place)});`;
  if (operands.length === 0) return work;

  const blanks = values.map((some) => js`${isBlank}(${heap}, ${some})`);
  const refusals = operands.map(
    (operand, index) =>
      blank === "error" &&
      operands.length > 1 &&
      js`if (${blanks[index]}) ${out.fail(js`${blankOperand}(${textOf(values[index]!)})`, operand.place)}`,
  );
  return js`${declarations}
    if (${join(blanks, blank === "keep" ? " || " : " && ")}) ${value} = ${ABSENT};
    else {
      ${refusals}
      ${work}
    }`;
}
