// Exact arithmetic. Its code is calls on registers, and each call leaves its result in the register on its left.

import { NOT_UTF8 } from "../../runtime/base/bytes.js";
import type { Rounding } from "../../runtime/base/rounding.js";
import type { WrittenFormat } from "../../runtime/values/decimal.js";
import type { ResultFormat } from "../../runtime/values/exact-cells.js";
import { byteOf } from "../../runtime/values/short-number.js";
import { type Code, helpers, join, js, key, literal } from "../code/code.js";
import { heap, numbers } from "../code/symbols.js";
import { CURRENT } from "../language/basics.js";
import type { BatchEmitter, Emitter, Expr, Operator } from "../language/expression.js";
import { PLAIN_ORIGIN } from "../language/known.js";
import { node, unspelled } from "../language/nodes.js";
import { cellsKey } from "../language/number-formats.js";
import type { Origin } from "../language/values.js";

const { NumberReader } = helpers("values/exact-cells", "NumberReader");
const { FigureReader } = helpers("values/figure-cells", "FigureReader");
const { Exact } = helpers("values/exact", "Exact");

const MOST_BATCH_DECIMALS = 15;

export type Arithmetic = "add" | "subtract" | "multiply" | "divide" | "min" | "max";

export interface Rounded {
  readonly digits: number;
  readonly rounding: Rounding;
}

export interface Reading {
  /** What its variables are called after. */
  readonly name: string;
  /** The format that a formula gives to all that is not a computed number. */
  readonly written?: WrittenFormat | undefined;
}

export function defineExact<Data>(
  name: string,
  express: NonNullable<Operator<Data>["express"]>,
  more: Partial<Operator<Data>> = {},
): Operator<Data> {
  return { name, form: "exact", ignoresCurrent: true, express, ...more };
}

/** How the number in a value is written: an expression for a `NumberForm`. */
export function formOf({ point, thousands, written, cells, unless }: Origin, own: WrittenFormat | undefined, out: Emitter): Code {
  const settled = cells === undefined ? undefined : out.plan.numberFormats.get(cellsKey(cells));
  const computed = thousands === undefined ? { point } : { decimal: point, thousands };
  const form = literal(point === undefined ? (own ?? written ?? settled ?? { point: unless?.origin.point ?? "." }) : computed);
  const otherwise = unless && formOf(unless.origin, own, out);
  return otherwise && otherwise.text !== form.text ? js`${out.offset(unless.input)} >= 0 ? ${form} : ${otherwise}` : form;
}

export const newRegister = (out: Emitter): Code => out.register("Register", js`new ${Exact}()`);

/** A register that may be changed. Those of constants, and of numbers that are used again, must not be. */
function changeable(number: Expr, current: Code, out: Emitter): Code {
  const isShared = number.op === NUMBER || out.isBound(number);
  return isShared ? js`${newRegister(out)}.set(${out.express(number, current)})` : out.express(number, current);
}

const exactConstant = (decimal: string, out: Emitter): Code =>
  out.inputConstant("", js`new ${Exact}(${decimal})`, `number ${decimal.replace("-", "minus ").replace(".", " point ")}`);
export const constantVector = (decimal: string, out: BatchEmitter): Code =>
  js`${numbers}.constant(${exactConstant(decimal, out.row)})`;

/** Nothing for the usual form. */
export function formToRead({ data, args: [text] }: Expr<Reading>, out: Emitter): Code | undefined {
  const form = formOf(text!.known.origin ?? {}, data.written, out);
  return form.text === literal(PLAIN_ORIGIN).text ? undefined : form;
}

/** A plain decimal. */
export const NUMBER: Operator<string> = defineExact("number", ({ data }, _current, out) => exactConstant(data, out), {
  kernel: ({ data }, _current, out) => constantVector(data, out),
});

/** Reads text into a register of its own. A blank is zero. */
export const AS_NUMBER: Operator<Reading> = defineExact(
  "asNumber",
  (reading, current, out) => {
    const reader = out.register(
      "Number",
      js`new ${reading.args[0]!.known.mayBeFraction ? FigureReader : NumberReader}(${join([heap, formToRead(reading, out)], ", ")})`,
      reading.data.name,
    );
    return js`${reader}.read(${out.express(reading.args[0]!, current)}, ${out.place(reading.place)})`;
  },
  {
    canFail: true,
    kernel(reading, current, out) {
      const given = [out.vector(reading.args[0]!, current), formToRead(reading, out.row)];
      return out.named(js`${numbers}.read(${join(given, ", ")})`, `${reading.data.name} number`);
    },
  },
);

export const SIGN: Operator<"negate" | "abs"> = defineExact(
  "sign",
  ({ data, args }, current, out) => js`${changeable(args[0]!, current, out)}.${key(data)}()`,
  { kernel: ({ data, args }, current, out) => js`${numbers}.${key(data)}(${out.vector(args[0]!, current)})` },
);

export const ROUND: Operator<Rounded> = defineExact(
  "round",
  ({ data, args }, current, out) => js`${changeable(args[0]!, current, out)}.round(${data.digits}, ${data.rounding})`,
  {
    kernel: ({ data, args }, current, out) =>
      js`${numbers}.round(${out.vector(args[0]!, current)}, ${data.digits}, ${data.rounding})`,
    hasKernel: ({ digits }) => digits >= 0,
  },
);

export const ARITHMETIC: Operator<Arithmetic> = defineExact(
  "arithmetic",
  ({ data, args: [left, right], place }, current, out) => {
    const target = changeable(left!, current, out);
    return js`${target}.${key(data)}(${out.express(right!, current)}${data === "divide" && js`, ${out.place(place)}`})`;
  },
  {
    canFail: (kind) => kind === "divide",
    kernel: ({ data, args: [left, right] }, current, out) =>
      js`${numbers}.calculate(${out.vector(left!, current)}, ${data}, ${out.vector(right!, current)})`,
  },
);

/** Whether a batch's kernel can write numbers so. */
export function isBatchFormat({ scale = 0, outDecimal = "." }: ResultFormat): boolean {
  return scale >= 0 && scale <= MOST_BATCH_DECIMALS && byteOf(outDecimal) !== NOT_UTF8;
}

export function asNumber(text: Expr, written?: WrittenFormat): Expr {
  return node(AS_NUMBER, { name: nameOf(text), written }, { args: [unspelled(text)], place: text.place });
}

/** What the variables for an operand are called after. */
export function nameOf({ op, place, known }: Expr): string {
  return op === CURRENT ? "current" : (place.column ?? known.column ?? "value");
}
