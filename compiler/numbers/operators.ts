// Exact arithmetic. Its code is calls on registers, and each call leaves its result in the register on its left.

import type { Rounding } from "../../runtime/base/rounding.js";
import type { WrittenFormat } from "../../runtime/values/decimal.js";
import { type Code, helpers, js, key, literal } from "../code/code.js";
import { heap } from "../code/symbols.js";
import { CURRENT } from "../language/basics.js";
import type { Emitter, Expr, Operator } from "../language/expression.js";
import { PLAIN_ORIGIN } from "../language/known.js";
import { node } from "../language/nodes.js";
import { cellsKey } from "../language/number-formats.js";
import type { Origin } from "../language/values.js";

const { NumberReader } = helpers("values/exact-cells", "NumberReader");
const { Exact } = helpers("values/exact", "Exact");

export type Arithmetic = "add" | "subtract" | "multiply" | "divide" | "min" | "max";

export interface Rounded {
  readonly digits: number;
  readonly rounding: Rounding;
}

interface Reading {
  /** What its variables are called after. */
  readonly name: string;
  /** The format that a formula gives to all that is not a computed number. */
  readonly written?: WrittenFormat | undefined;
}

function defineExact<Data>(
  name: string,
  express: NonNullable<Operator<Data>["express"]>,
  more: Partial<Operator<Data>> = {},
): Operator<Data> {
  return { name, form: "exact", ignoresCurrent: true, express, ...more };
}

/** How the number in a value is written: an expression for a `NumberForm`. */
export function formOf({ point, cells, unless }: Origin, own: WrittenFormat | undefined, out: Emitter): Code {
  const settled = cells === undefined ? undefined : out.plan.numberFormats.get(cellsKey(cells));
  const form = literal(point === undefined ? (own ?? settled ?? { point: unless?.origin.point ?? "." }) : { point });
  const otherwise = unless && formOf(unless.origin, own, out);
  return otherwise && otherwise.text !== form.text ? js`${out.offset(unless.input)} >= 0 ? ${form} : ${otherwise}` : form;
}

export const newRegister = (out: Emitter): Code => out.register("Register", js`new ${Exact}()`);

/** A register that may be changed. Those of constants, and of numbers that are used again, must not be. */
function changeable(number: Expr, current: Code, out: Emitter): Code {
  const isShared = number.op === NUMBER || out.isBound(number);
  return isShared ? js`${newRegister(out)}.set(${out.express(number, current)})` : out.express(number, current);
}

/** A plain decimal. */
export const NUMBER: Operator<string> = defineExact("number", ({ data }, _current, out) =>
  out.inputConstant("", js`new ${Exact}(${data})`, `number ${data}`),
);

/** Reads text into a register of its own. A blank is zero. */
export const AS_NUMBER: Operator<Reading> = defineExact(
  "asNumber",
  ({ data: { name, written }, args: [text], place }, current, out) => {
    const form = formOf(text!.known.origin ?? {}, written, out);
    const isDefault = form.text === literal(PLAIN_ORIGIN).text;
    const reader = out.register("Number", js`new ${NumberReader}(${heap}${!isDefault && js`, ${form}`})`, name);
    return js`${reader}.read(${out.express(text!, current)}, ${out.place(place)})`;
  },
  { canFail: true },
);

export const SIGN: Operator<"negate" | "abs"> = defineExact(
  "sign",
  ({ data, args }, current, out) => js`${changeable(args[0]!, current, out)}.${key(data)}()`,
);

export const ROUND: Operator<Rounded> = defineExact(
  "round",
  ({ data, args }, current, out) => js`${changeable(args[0]!, current, out)}.round(${data.digits}, ${data.rounding})`,
);

export const ARITHMETIC: Operator<Arithmetic> = defineExact(
  "arithmetic",
  ({ data, args: [left, right], place }, current, out) => {
    const target = changeable(left!, current, out);
    return js`${target}.${key(data)}(${out.express(right!, current)}${data === "divide" && js`, ${out.place(place)}`})`;
  },
  { canFail: (kind) => kind === "divide" },
);

export function asNumber(text: Expr, written?: WrittenFormat): Expr {
  return node(AS_NUMBER, { name: nameOf(text), written }, { args: [text], place: text.place });
}

/** What the variables for an operand are called after. */
export function nameOf({ op, place, known }: Expr): string {
  return op === CURRENT ? "current" : (place.column ?? known.column ?? "value");
}
