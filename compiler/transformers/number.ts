import { NOT_UTF8 } from "../../runtime/base/bytes.js";
import { show } from "../../runtime/base/show.js";
import type { Place } from "../../runtime/faults/fault.js";
import { type NumberFormat, parsePlain, type WrittenFormat } from "../../runtime/values/decimal.js";
import { numberSample } from "../../runtime/values/number-advice.js";
import { byteOf } from "../../runtime/values/short-number.js";
import { helpers, join, js, literal } from "../code/code.js";
import { heap, numbers, tests } from "../code/symbols.js";
import { defineFunction, transformed } from "../formula/function.js";
import { Term } from "../formula/term.js";
import { chainOf, current } from "../language/basics.js";
import type { Expr, Operator } from "../language/expression.js";
import { numberKnown } from "../language/known.js";
import { node } from "../language/nodes.js";
import type { Scope } from "../language/scope.js";
import { type Defined, defineTransformer } from "../language/transformer.js";
import type { Known } from "../language/values.js";
import { checkMarks, checkNumberFormat, listedFormat } from "../numbers/analyse.js";
import { asFigure, CALCULATION, WRITE_FIGURE } from "../numbers/figures.js";
import { constantVector, isBatchFormat, NUMBER } from "../numbers/operators.js";

const { respellNumber } = helpers("values/respell-number", "respellNumber");
const { groupDigits } = helpers("values/group-digits", "groupDigits");
const { NumberConverter } = helpers("values/number", "NumberConverter");

const GROUP_DIGITS: Operator<string> = {
  name: "groupDigits",
  skipsBlank: true,
  express: ({ data }, value, out) => js`${groupDigits}(${heap}, ${value}, ${out.text(data)})`,
};

/** For a quotient that has not been written yet. */
function roundExactly({ multiply, add, scale, rounding, outDecimal }: NumberFormat, input: Known, place: Place): Expr {
  let figure = asFigure(current(input), place);
  for (const [operation, operand] of [
    ["multiply", multiply],
    ["add", add],
  ] as const)
    if (operand !== undefined) figure = node(CALCULATION, { operation, rule: {} }, { args: [figure, node(NUMBER, operand)] });
  return node(WRITE_FIGURE, { scale, rounding, outDecimal }, { args: [figure], place });
}

function warnIfReadAgain(own: Partial<WrittenFormat>, written: WrittenFormat, scope: Scope): void {
  const { type } = scope.input;
  if (type?.name !== "number" || type.point === (own.decimal ?? written.decimal)) return;
  const consequence =
    type.point === written.decimal
      ? "so decimal has no effect here"
      : `but is read here as one of the form ${numberSample(written)}`;
  scope.report("number-read-again", scope.at(), { actual: numberSample({ decimal: type.point }), consequence });
}

export const number: Defined<"number", NumberFormat> = defineTransformer<"number", NumberFormat>("number", {
  description:
    "Reads a number, multiplies, adds and rounds, all in exact decimals. By default halves are rounded away from zero, and without `scale` the digits after the point stay. " +
    'It takes currency signs, `+`, a trailing minus, `(12.00)`, exponents, and no-break spaces for spaces. An en dash or a typeset hyphen is a minus too, but a dash straight after the point, as in `12,-`, means no cents. Groups must be of three digits, or Indian ones as in `2,45,000`, so `1,5` under `thousands: ","` is a row error and never 15. ' +
    "Without keys of its own it reads the input's cells as `input.numbers` says. The result is a number.",
  examples: [
    {
      yaml: '{ type: number, decimal: ",", thousands: ".", scale: 2 }',
      rows: [
        ["1.234,5 €", "1234.50"],
        ["7,005-", "-7.01"],
        ["1.250,-", "1250.00"],
        ["1.5", { error: "bad-number" }],
      ],
    },
    {
      yaml: "{ type: number, multiply: 100, scale: 0 }",
      rows: [
        ["19.99", "1999"],
        ["(1.005)", "-101"],
      ],
    },
    {
      yaml: "{ number: { units: [SEK, CR], negativeUnits: [DR], scale: 0, rounding: halfEven } }",
      rows: [
        ["sek 2.5", "2"],
        ["3.5 DR", "-4"],
        ["5 NOK", { error: "bad-number" }],
      ],
    },
  ],
  skipsBlank: true,
  canFail: true,
  takesFraction: ({ scale }) => scale !== undefined,
  analyse(spec, scope): Expr {
    const { multiply, add, scale, rounding, outDecimal = ".", outThousands } = spec;
    const own = listedFormat(spec);
    const written = scope.owner.ways.formatToRead(own, scope.input);
    const refuse = (key: string, cause: string, hint?: string): void =>
      scope.report("bad-value", scope.at(key), { cause }, { hint });
    checkNumberFormat(written, scope);
    checkMarks({ outDecimal, outThousands }, scope);
    for (const [key, operand] of Object.entries({ multiply, add })) {
      if (operand !== undefined && !parsePlain(operand))
        refuse(
          key,
          `${key} must be a plain number such as 1.19, not ${show(operand)}`,
          "for arithmetic on another column, use formula",
        );
    }
    if (rounding !== undefined && scale === undefined)
      refuse("rounding", "rounding needs a scale to round to", "for whole numbers, add scale: 0");
    if (outThousands === outDecimal)
      refuse("outThousands", `outThousands and outDecimal are both ${show(outDecimal)}`, 'for 1.234,50 also set outDecimal: ","');

    const { origin, column, isFilled, mayBeFraction } = scope.input;
    warnIfReadAgain(own, written, scope);
    const cells = scope.isConditional ? undefined : origin?.cells;
    scope.context.numbers.conversions.push({ format: written, cells, column, span: scope.at() });
    const format: NumberFormat = { ...written, multiply, add, scale, rounding, outDecimal };
    const known = numberKnown(outDecimal, scale ?? "as read", isFilled, outThousands);
    const place = scope.place(spec);
    const converted = mayBeFraction ? roundExactly(format, scope.input, place) : node(number, format, { place });
    return outThousands === undefined ? { ...converted, known } : chainOf([converted, node(GROUP_DIGITS, outThousands)], known);
  },
  express({ data: format, place }, value, out) {
    const converter = out.inputConstant("Number", js`new ${NumberConverter}(${literal(format)})`);
    const general = js`${converter}.convert(${heap}, ${value}, ${out.place(place)})`;
    const { decimal, thousands, outDecimal, multiply, add, scale = -1 } = format;
    const isRespelling =
      (multiply ?? add) === undefined && (format.scale ?? 0) >= 0 && ![decimal, outDecimal].map(byteOf).includes(NOT_UTF8);
    if (!isRespelling) return general;
    const marks = join(
      [decimal, thousands, outDecimal].map((mark) => out.byte(byteOf(mark))),
      ", ",
    );
    return js`(${respellNumber}(${heap}, ${value}, ${marks}, ${scale}) || ${general})`;
  },
  kernel({ data: { decimal, thousands, multiply, add, scale = "as read", rounding, outDecimal } }, values, out) {
    let result = js`${numbers}.read(${values}, ${literal({ decimal, thousands })})`;
    for (const [operation, operand] of Object.entries({ multiply, add }))
      if (operand !== undefined) result = js`${numbers}.calculate(${result}, ${operation}, ${constantVector(operand, out)})`;
    const written = js`${numbers}.write(${result}, ${literal({ scale, rounding, outDecimal })})`;
    return js`${tests}.pick(${tests}.blank(${values}), ${values}, ${written})`;
  },
  hasKernel: (format) => isBatchFormat(format),
});

export const numberFunction = defineFunction("number(x)", {
  description:
    "Reads text as a number, in the input's format if it is the input's. Unlike arithmetic, it keeps the digits, and takes currency signs and `(12.00)`.",
  examples: [["number(price)", "-12.50", { price: "(12.50)" }]],
  build(site, x) {
    // This refuses what can be no number, and has the format of the cell looked at.
    x.figure();
    return x.type === "number"
      ? new Term(site, { ...x.parts, isArithmetic: false })
      : transformed(site, x.text(), { type: "number" });
  },
});
