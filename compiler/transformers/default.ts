import { js } from "../code/code.js";
import { heap, isBlank, tests } from "../code/symbols.js";
import { constantKnown, either, isNumberText, whenFilled } from "../language/known.js";
import { warnOfBraces } from "../language/literal-text.js";
import { defineTransformer } from "../language/transformer.js";
import type { ColumnType } from "../language/values.js";

/** Whether a column of this type can hold the text as it is. */
function fits(type: ColumnType, text: string): boolean {
  if (type.name === "number") return isNumberText(text, type.point);
  return type.name === "boolean" && (text === "true" || text === "false");
}

export const defaultValue = defineTransformer("default", {
  description: "Gives `value` if the input is blank. A number, a boolean or a date stays one if `value` is one too.",
  examples: [
    {
      yaml: "{ type: default, value: n/a }",
      rows: [
        ["", "n/a"],
        ["red", "red"],
      ],
    },
  ],
  analyse({ value }, scope) {
    const { input, context } = scope;
    const own = constantKnown(value);
    warnOfBraces(value, scope.at("value"), context);
    if (input.isUnstarted) scope.report("no-source", scope.at("type"), { user: "default" });
    const keepsType = input.type && fits(input.type, value ?? "");
    return {
      data: { value },
      known: { ...either([whenFilled(input), own]), ...(keepsType && { type: input.type, origin: input.origin }) },
    };
  },
  fold: ({ value }, text) => (text.trim() === "" ? value : text),
  emit: ({ data }, value, out) => js`if (${isBlank}(${heap}, ${value})) ${value} = ${out.text(data.value)};`,
  kernel: ({ data }, values, out) => js`${tests}.pick(${tests}.blank(${values}), ${out.text(data.value)}, ${values})`,
});
