import { show } from "../../runtime/base/show.js";
import { type NumberFormat, parsePlain } from "../../runtime/values/decimal.js";
import { helpers, js, literal } from "../code/code.js";
import { heap } from "../code/symbols.js";
import { always, defineTransformer } from "../language/transformer.js";

const { NumberConverter } = helpers("values/number", "NumberConverter");

export const number = defineTransformer("number", {
  description:
    "Reads a number, multiplies, adds and rounds, all in exact decimals. Halves are rounded away from zero, and without `scale` the digits after the point stay. " +
    'It takes currency signs, `+`, a trailing minus, `(12.00)`, exponents, and no-break spaces for spaces. Groups must be of three digits, so `1,5` under `thousands: ","` is a row error and never 15. ' +
    "As a column's last transformer it makes the column a number in JSON and in row objects.",
  examples: [
    {
      yaml: '{ type: number, decimal: ",", thousands: ".", scale: 2 }',
      rows: [
        ["1.234,5 €", "1234.50"],
        ["7,005-", "-7.01"],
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
  ],
  skipsBlank: always,
  analyse({ decimal = ".", thousands, multiply, add, scale, outDecimal = "." }, scope) {
    const refuse = (key: string, cause: string): void => scope.report("bad-value", scope.at(key), { cause });
    for (const [key, mark] of Object.entries({ decimal, thousands, outDecimal })) {
      if (mark !== undefined && !/^[^\p{L}\p{Sc}\d()+-]$/u.test(mark))
        refuse(key, `${key} must be one character that is no digit, letter or sign, not ${show(mark)}`);
      else if (key !== "thousands" && mark?.trim() === "") refuse(key, `${key} cannot be a space`);
    }
    for (const [key, operand] of Object.entries({ multiply, add })) {
      if (operand !== undefined && !parsePlain(operand))
        refuse(key, `${key} must be a plain number such as 1.19, not ${show(operand)}`);
    }
    if (thousands === decimal)
      scope.report(
        "bad-value",
        scope.at("thousands"),
        { cause: `thousands and decimal are both ${show(decimal)}` },
        { hint: decimal === "." ? 'for 1.234,50 also set decimal: ","' : undefined },
      );
    const format: NumberFormat = { decimal, thousands, multiply, add, scale, outDecimal };
    return { data: format, result: { type: "number", point: outDecimal, isFilled: scope.input.isFilled } };
  },
  express(format, value, out, place) {
    return js`${out.inputConstant("Number", js`new ${NumberConverter}(${literal(format)})`)}.convert(${heap}, ${value}, ${out.place(place)})`;
  },
});
