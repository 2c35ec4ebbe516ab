import type { WrittenFormat } from "../../runtime/values/decimal.js";
import { type Code, helpers, js, literal } from "../code/code.js";
import { heap } from "../code/symbols.js";
import type { Emitter } from "../language/emitter.js";
import { cellsKey } from "../language/number-formats.js";
import type { Operand, Origin } from "../language/plan.js";
import { PLAIN_ORIGIN } from "../language/transformer.js";

const { NumberReader } = helpers("values/exact-cells", "NumberReader");
const { Exact } = helpers("values/exact", "Exact");

/** `own` is the format that a formula gives to all that is not a computed number. */
function formOf({ point, cells, unless }: Origin, own: WrittenFormat | undefined, out: Emitter): Code {
  const settled = cells === undefined ? undefined : out.plan.numberFormats.get(cellsKey(cells));
  const form = literal(point === undefined ? (own ?? settled ?? { point: unless?.origin.point ?? "." }) : { point });
  const otherwise = unless && formOf(unless.origin, own, out);
  return otherwise && otherwise.text !== form.text ? js`${out.offset(unless.input)} >= 0 ? ${form} : ${otherwise}` : form;
}

/** An expression that reads the operand's value into a register of its own. A blank is zero. */
export function readNumber({ name, origin, place }: Operand, value: Code, out: Emitter, own?: WrittenFormat): Code {
  const form = formOf(origin, own, out);
  const isDefault = form.text === literal(PLAIN_ORIGIN).text;
  const reader = out.register("Number", js`new ${NumberReader}(${heap}${!isDefault && js`, ${form}`})`, name);
  return js`${reader}.read(${value}, ${out.place(place)})`;
}

/** A number that must not be changed. */
export function fixedNumber(text: string, out: Emitter): Code {
  return out.inputConstant("", js`new ${Exact}(${text})`, `number ${text}`);
}

export function newRegister(out: Emitter): Code {
  return out.register("Register", js`new ${Exact}()`);
}
