// Exact numbers that may be blank, as version 2's formulas have them. A blank is `undefined` in row code.

import type { BatchFormat } from "../../runtime/batch/numbers.js";
import type { Place } from "../../runtime/faults/fault.js";
import type { BlankRule, Operation, WholeRange } from "../../runtime/values/figures.js";
import { type Code, helpers, join, js, key, literal } from "../code/code.js";
import { heap, numbers, state } from "../code/symbols.js";
import type { Emitter, Expr, Operator } from "../language/expression.js";
import { is, node, unspelled } from "../language/nodes.js";
import type { Known } from "../language/values.js";
import { defineExact, formToRead, isBatchFormat, nameOf, newRegister, type Reading, type Rounded } from "./operators.js";

const { Exact } = helpers("values/exact", "Exact");
const { FigureReader, FigureWriter, packFraction } = helpers("values/figure-cells", "FigureReader", "FigureWriter", "packFraction");
const runtime = helpers("values/figures", "Calculation", "compareFigures", "copyInto", "wholeNumber");

const RESULTS: Record<Operation, string> = {
  add: "Sum",
  subtract: "Difference",
  multiply: "Product",
  divide: "Quotient",
  mod: "Remainder",
  min: "Least",
  max: "Greatest",
};

export type Relation = "lt" | "lte" | "eq" | "ne" | "gte" | "gt";

/** A test on a number that is below, at or above zero, or else NaN. */
export function relate(order: Code, relation: Relation): Code {
  if (relation === "ne") return js`Math.abs(${order}) > 0`;
  return js`${order} ${{ lt: js`<`, lte: js`<=`, eq: js`===`, gte: js`>=`, gt: js`>` }[relation]} 0`;
}

export function ruleCode({ left, right }: BlankRule, out: Emitter): Code {
  return literal({ left: left && out.place(left), right: right && out.place(right) });
}

const AS_FIGURE: Operator<Reading> = defineExact(
  "asFigure",
  (reading, current, out) => {
    const reader = out.register(
      "Number",
      js`new ${FigureReader}(${join([heap, formToRead(reading, out)], ", ")})`,
      reading.data.name,
    );
    return js`${reader}.figure(${out.express(reading.args[0]!, current)}, ${out.place(reading.place)})`;
  },
  {
    canFail: true,
    kernel(reading, current, out) {
      const given = [out.vector(reading.args[0]!, current), formToRead(reading, out.row)];
      return out.named(js`${numbers}.figures(${join(given, ", ")})`, `${reading.data.name} number`);
    },
  },
);

export function asFigure(text: Expr, place = text.place, written?: Reading["written"]): Expr {
  return node(AS_FIGURE, { name: nameOf(text), written }, { args: [unspelled(text)], place });
}

const paramNumber = (name: string, out: Emitter): Code =>
  out.inputConstant("ParamNumber", js`new ${Exact}(${state}.param(${name}))`, name);

export const NUMBER_OF_PARAM: Operator<string> = defineExact("numberOfParam", ({ data }, _current, out) => paramNumber(data, out), {
  kernel: ({ data }, _current, out) => js`${numbers}.constant(${paramNumber(data, out.row)})`,
});

export const CALCULATION: Operator<{ readonly operation: Operation; readonly rule: BlankRule }> = defineExact(
  "calculation",
  ({ data: { operation, rule }, args, place }, current, out) => {
    const divides = operation === "divide" || operation === "mod";
    const given = [literal(operation), (divides || rule.left || rule.right) && ruleCode(rule, out), divides && out.place(place)];
    const calculation = out.register(RESULTS[operation], js`new ${runtime.Calculation}(${join(given, ", ")})`);
    const [left, right] = args.map((side) => out.express(side, current));
    return js`${calculation}.of(${left}, ${right})`;
  },
  {
    canFail: true,
    kernel({ data: { operation, rule }, args }, current, out) {
      const [left, right] = args.map((side) => out.vector(side, current));
      const refused = rule.left && rule.right ? "either" : rule.left ? "left" : rule.right && "right";
      return js`${numbers}.calculate(${left}, ${operation}, ${right}${refused && js`, ${refused}`})`;
    },
  },
);

const copyOf = (figure: Expr, current: Code, out: Emitter): Code =>
  js`${runtime.copyInto}(${newRegister(out)}, ${out.express(figure, current)})`;

export const SIGN_OF_FIGURE: Operator<"negate" | "abs"> = defineExact(
  "signOfFigure",
  ({ data, args }, current, out) => js`${copyOf(args[0]!, current, out)}?.${key(data)}()`,
  { kernel: ({ data, args }, current, out) => js`${numbers}.${key(data)}(${out.vector(args[0]!, current)})` },
);

export const ROUND_FIGURE: Operator<Rounded> = defineExact(
  "roundFigure",
  ({ data, args }, current, out) => js`${copyOf(args[0]!, current, out)}?.round(${data.digits}, ${data.rounding})`,
  {
    kernel: ({ data, args }, current, out) =>
      js`${numbers}.round(${out.vector(args[0]!, current)}, ${data.digits}, ${data.rounding})`,
    hasKernel: ({ digits }) => isBatchFormat({ scale: digits }),
  },
);

export const COMPARE_FIGURES: Operator<Relation> = {
  name: "compareFigures",
  form: "test",
  ignoresCurrent: true,
  express({ data, args }, current, out) {
    const [left, right] = args.map((side) => out.express(side, current));
    return relate(js`${runtime.compareFigures}(${left}, ${right})`, data);
  },
  kernel: ({ data, args: [left, right] }, current, out) =>
    js`${numbers}.compare(${out.vector(left!, current)}, ${data}, ${out.vector(right!, current)})`,
};

export const FIGURE_IS_BLANK: Operator<null> = {
  name: "figureIsBlank",
  form: "test",
  ignoresCurrent: true,
  express: ({ args }, current, out) => js`${out.express(args[0]!, current)} === undefined`,
  kernel: ({ args }, current, out) => js`${numbers}.blank(${out.vector(args[0]!, current)})`,
};

/** A count or a position, whose code is a JavaScript number. */
export const WHOLE: Operator<WholeRange | number> = {
  name: "whole",
  form: "whole",
  ignoresCurrent: true,
  canFail: (range) => typeof range !== "number",
  express({ data, args, place }, current, out) {
    if (typeof data === "number") return literal(data);
    return js`${runtime.wholeNumber}(${out.express(args[0]!, current)}, ${out.moduleConstant("RANGE", literal(data))}, ${out.place(place)})`;
  },
};

/** Nothing if it is computed. */
export const constantOf = (whole: Expr): number | undefined =>
  is(whole, WHOLE) && typeof whole.data === "number" ? whole.data : undefined;

const writerOf = (format: BatchFormat, out: Emitter): Code =>
  out.inputConstant("Writer", js`new ${FigureWriter}(${heap}, ${literal(format)})`);

export const WRITE_FIGURE: Operator<BatchFormat> = {
  name: "writeFigure",
  ignoresCurrent: true,
  canFail: ({ scale }) => scale === undefined,
  express({ data, args, place }, current, out) {
    const [format, method] = data.scale === "as read" ? [{ ...data, scale: undefined }, js`asRead`] : [data, js`figure`];
    return js`${writerOf(format, out)}.${method}(${out.express(args[0]!, current)}, ${out.place(place)})`;
  },
  kernel: ({ data, args }, current, out) => js`${numbers}.write(${out.vector(args[0]!, current)}, ${literal(data)})`,
  hasKernel: ({ scale, outDecimal }) => isBatchFormat({ scale: scale === "as read" ? 0 : scale, outDecimal }),
};

/** Keeps a quotient exact in a cell. Only formulas can read it, so anything else gets it `spelled`. */
export const PACK: Operator<null> = {
  name: "pack",
  ignoresCurrent: true,
  express: ({ args }, current, out) => js`${packFraction}(${heap}, ${out.express(args[0]!, current)})`,
  kernel: ({ args }, current, out) => js`${numbers}.pack(${out.vector(args[0]!, current)})`,
};

const SPELL: Operator<null> = {
  name: "spell",
  ignoresCurrent: true,
  canFail: true,
  spells: true,
  express: ({ args, place }, current, out) =>
    js`${writerOf({}, out)}.spell(${out.express(args[0]!, current)}, ${out.place(place)})`,
  kernel: ({ args }, current, out) => js`${numbers}.spell(${out.vector(args[0]!, current)})`,
};

/** The value as text that anything can read. */
export function spelled(value: Expr, place: Place): Expr {
  if (!value.known.mayBeFraction) return value;
  const known: Known = { ...value.known, mayBeFraction: undefined };
  return is(value, PACK)
    ? node(WRITE_FIGURE, {}, { args: value.args, known, place })
    : node(SPELL, null, { args: [value], known, place });
}
