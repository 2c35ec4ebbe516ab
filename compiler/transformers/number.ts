import { NOT_UTF8 } from "../../runtime/base/bytes.js";
import { foldCase } from "../../runtime/base/names.js";
import { show } from "../../runtime/base/show.js";
import { type NumberFormat, parsePlain, type WrittenFormat } from "../../runtime/values/decimal.js";
import { numberSample } from "../../runtime/values/number-advice.js";
import { byteOf } from "../../runtime/values/short-number.js";
import { helpers, join, js, literal } from "../code/code.js";
import { heap, numbers, tests } from "../code/symbols.js";
import { numberKnown } from "../language/known.js";
import { defineTransformer } from "../language/transformer.js";
import { checkMarks } from "../numbers/analyse.js";
import { constantVector, isBatchFormat } from "../numbers/operators.js";

const { respellNumber } = helpers("values/respell-number", "respellNumber");
const { NumberConverter } = helpers("values/number", "NumberConverter");

export const number = defineTransformer("number", {
  description:
    "Reads a number, multiplies, adds and rounds, all in exact decimals. By default halves are rounded away from zero, and without `scale` the digits after the point stay. " +
    'It takes currency signs, `+`, a trailing minus, `(12.00)`, exponents, and no-break spaces for spaces. An en dash or a typeset hyphen is a minus too, but a dash straight after the point, as in `12,-`, means no cents. Groups must be of three digits, or Indian ones as in `2,45,000`, so `1,5` under `thousands: ","` is a row error and never 15. ' +
    "As a column's last transformer it makes the column a number in JSON and in row objects.",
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
  analyse(spec, scope) {
    const { decimal = ".", thousands, multiply, add, scale, rounding, outDecimal = "." } = spec;
    const refuse = (key: string, cause: string, hint?: string): void =>
      scope.report("bad-value", scope.at(key), { cause }, { hint });
    checkMarks({ decimal, thousands, outDecimal }, scope);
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
    const [units, negativeUnits] = [spec.units, spec.negativeUnits].map((words) =>
      words === undefined ? undefined : [words].flat(),
    );
    for (const [key, words] of Object.entries({ units, negativeUnits })) {
      const bad = words?.find((word) => !/^[^\d\s](.*\S)?$/.test(word) || /^[.,()+-]+$/.test(word));
      if (bad !== undefined) refuse(key, `a unit must be a word that could not be part of a number, not ${show(bad)}`);
    }
    const both = negativeUnits?.find((word) => units?.map(foldCase).includes(foldCase(word)));
    if (both !== undefined) refuse("negativeUnits", `${show(both)} is listed under both units and negativeUnits`);

    const written: WrittenFormat = { decimal, thousands, units, negativeUnits };
    const { origin, column, isFilled, type } = scope.input;
    if (type?.name === "number" && type.point !== decimal)
      scope.report("number-read-again", scope.at(), { actual: numberSample({ decimal: type.point }), form: numberSample(written) });
    const cells = scope.isConditional ? undefined : origin?.cells;
    scope.context.numbers.conversions.push({ format: written, cells, column, span: scope.at() });
    const format: NumberFormat = { ...written, multiply, add, scale, rounding, outDecimal };
    return { data: format, known: numberKnown(outDecimal, scale ?? "as read", isFilled) };
  },
  express({ data: format, place }, value, out) {
    const converter = out.inputConstant("Number", js`new ${NumberConverter}(${literal(format)})`);
    const general = js`${converter}.convert(${heap}, ${value}, ${out.place(place)})`;
    const { decimal, thousands, outDecimal, multiply, add, scale = -1 } = format;
    const isRespelling =
      (multiply ?? add) === undefined && (format.scale ?? 0) >= 0 && ![decimal, outDecimal].map(byteOf).includes(NOT_UTF8);
    if (!isRespelling) return general;
    const marks = join([decimal, thousands, outDecimal].map(byteOf).map(literal), ", ");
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
