import { type Code, helpers, js, NOTHING } from "../code/code.js";
import { equal, faults, heap, isBlank, textOf } from "../code/symbols.js";
import { dateReader } from "../dates/emit.js";
import type { Emitter } from "../language/expression.js";
import { defineTransformer } from "../language/transformer.js";
import type { ColumnType } from "../language/values.js";

const { isIsoDate, isPlainNumber } = helpers("values/type-checks", "isIsoDate", "isPlainNumber");
const { notOfType } = faults("notOfType");

function hasForm(type: ColumnType, value: Code, out: Emitter): Code {
  if (type.name === "number") return js`${isPlainNumber}(${heap}, ${value}, ${out.text(type.point)})`;
  if (type.name === "date") return js`${isIsoDate}(${heap}, ${value}, ${dateReader(out)})`;
  return js`(${equal}(${heap}, ${value}, ${out.text("true")}) || ${equal}(${heap}, ${value}, ${out.text("false")}))`;
}

export const asType = defineTransformer("as", {
  description:
    "As the last transformer, sets the column's [type](language.md#types). It converts nothing: text that is not blank must already be a plain number, `true` or `false`, or an ISO 8601 date. " +
    "A number has no exponent and no leading zero. A date stays text in JSON, and is a `Date` in row objects, in UTC if it has no offset.",
  examples: [
    {
      yaml: "{ as: number }",
      rows: [
        ["-12.50", "-12.50"],
        ["007", { error: "bad-number" }],
      ],
    },
  ],
  passesOn: true,
  canFail: true,
  analyse({ value: name }, { input }) {
    if (name === "number" && input.type?.name === "number")
      return { data: { type: input.type, needsCheck: false }, known: { isDeclared: true } };
    const point = input.origin?.point ?? input.origin?.written?.decimal ?? ".";
    const type: ColumnType = name === "number" ? { name, point } : { name };
    // A counter has a point, and no digits after it.
    const decimals = input.origin?.point === undefined ? "as read" : input.origin.decimals;
    const needsCheck = name !== "string" && input.type?.name !== name;
    return {
      data: { type, needsCheck },
      known: { type, isDeclared: true, isCell: false, ...(name === "number" && { origin: { point, decimals } }) },
    };
  },
  emit: ({ data: { type, needsCheck }, place }, value, out) =>
    needsCheck
      ? js`if (!${isBlank}(${heap}, ${value}) && !${hasForm(type, value, out)}) ${out.fail(js`${notOfType}(${textOf(value)}, ${type.name})`, place)}`
      : NOTHING,
  kernel: (_node, values) => values,
  hasKernel: ({ needsCheck }) => !needsCheck,
});
