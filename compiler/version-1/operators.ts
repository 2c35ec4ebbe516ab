import type { ResultFormat } from "../../runtime/values/exact-cells.js";
import { doc, helpers, js, literal } from "../code/code.js";
import { ABSENT, faults, heap, numbers, tests, textOf } from "../code/symbols.js";
import { all, any, blank } from "../conditions/operators.js";
import { loadDatePair } from "../dates/emit.js";
import { CURRENT } from "../language/basics.js";
import type { Expr, Operator } from "../language/expression.js";
import { AS_NUMBER, isBatchFormat, nameOf, newRegister } from "../numbers/operators.js";

const { NumberWriter } = helpers("values/exact-cells", "NumberWriter");
const { blankOperand } = faults("blankOperand");

export interface Calculation {
  readonly text: string;
  /** What it means if only some of the operands are blank. */
  readonly blank: "error" | "zero" | "keep";
  readonly result: ResultFormat;
}

/** The days or seconds from one date to another. */
export const INTERVAL: Operator<{ readonly unit: "days" | "seconds"; readonly isZeroIfBlank: boolean }> = {
  name: "interval",
  form: "exact",
  ignoresCurrent: true,
  canFail: true,
  express({ data, args }, current, out) {
    const register = newRegister(out);
    const pair = loadDatePair(args, current, out);
    const interval = data.unit === "days" ? js`${register}.setSmall(${pair}.days(), 1)` : js`${pair}.seconds(${register})`;
    const hasBlank = out.express(any(args.map(blank)), current);
    return data.isZeroIfBlank ? js`(${hasBlank} ? ${register}.setSmall(0, 1) : ${interval})` : interval;
  },
};

/** The numbers that are read from text more than once, in the order of their first use. */
function repeatedIn(number: Expr): Expr[] {
  const readings = (part: Expr): Expr[] => (part.op === AS_NUMBER ? [part] : part.args.flatMap(readings));
  const all = readings(number);
  return [...new Set(all)].filter((reading) => all.indexOf(reading) !== all.lastIndexOf(reading));
}

/** Writes an exact number, which is its first argument. The others are the operands in that, and decide whether it is blank. */
export const CALCULATE: Operator<Calculation> = {
  name: "calculate",
  ignoresCurrent: true,
  canFail: true,
  emit({ data, args: [number, ...operands], place }, value, out) {
    const declarations = operands.map((operand) => operand.op !== CURRENT && out.bind(operand, value, nameOf(operand), "Value"));
    const writer = out.inputConstant("Writer", js`new ${NumberWriter}(${heap}, ${literal(data.result)})`);
    const readings = repeatedIn(number!).map((reading) => out.bind(reading, value, nameOf(reading.args[0]!), "Exact"));
    const work = js`${readings}
      ${doc(data.text)}
      ${value} = ${writer}.write(${out.express(number!, value)}, ${out.place(place)});`;
    if (operands.length === 0) return work;

    const refusals = operands.map((operand) => {
      const fault = js`${blankOperand}(${textOf(out.express(operand, value))})`;
      return (
        data.blank === "error" &&
        operands.length > 1 &&
        js`if (${out.express(blank(operand), value)}) ${out.fail(fault, operand.place)}`
      );
    });
    return js`${declarations}
      if (${out.express((data.blank === "keep" ? any : all)(operands.map(blank)), value)}) ${value} = ${ABSENT};
      else {
        ${refusals}
        ${work}
      }`;
  },
  kernel({ data, args: [number, ...operands] }, current, out) {
    const written = js`${numbers}.write(${out.vector(number!, current)}, ${literal(data.result)})`;
    if (operands.length === 0) return written;
    const blanks = operands.map(blank);
    const mayRefuse = data.blank === "error" && operands.length > 1;
    const checked = mayRefuse ? js`${tests}.declineIf(${out.vector(any(blanks), current)}, ${written})` : written;
    return js`${tests}.pick(${out.vector((data.blank === "keep" ? any : all)(blanks), current)}, ${out.text(null)}, ${checked})`;
  },
  hasKernel: ({ result }) => isBatchFormat(result),
};
