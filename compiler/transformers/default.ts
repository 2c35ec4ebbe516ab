import { js } from "../code/code.js";
import { heap, isBlank } from "../code/symbols.js";
import { warnOfBraces } from "../language/literal-text.js";
import type { ColumnType } from "../language/plan.js";
import { constantKnown, defineTransformer, eitherLiterals, eitherOrigin, whenFilled } from "../language/transformer.js";

/** Whether a column of this type can hold the text as it is. */
function fits(type: ColumnType, text: string): boolean {
  if (type.name === "number") return /^-?(0|[1-9]\d*)(\0\d+)?$/.test(text.replace(type.point, "\0"));
  return type.name === "boolean" && (text === "true" || text === "false");
}

export const defaultValue = defineTransformer("default", {
  description: "Gives `value` if the input is blank. In the short form, a number or a boolean stays one if `value` is one too.",
  examples: [
    {
      yaml: "{ type: default, value: n/a }",
      rows: [
        ["", "n/a"],
        ["red", "red"],
      ],
    },
  ],
  isHarmless: true,
  analyse({ value }, scope) {
    const { input, owner, context } = scope;
    const own = constantKnown(value);
    warnOfBraces(value, scope.at("value"), context);
    if (owner.isShortForm && input.isUnstarted) scope.report("no-source", scope.at("type"), { user: "default" });
    const keepsType = owner.isShortForm && input.type && fits(input.type, value ?? "");
    return {
      data: { value },
      result: {
        literals: eitherLiterals([whenFilled(input), own]),
        isFilled: own.isFilled,
        ...(keepsType ? { type: input.type, origin: input.origin } : { origin: eitherOrigin([input, own]) }),
      },
    };
  },
  fold: ({ value }, text) => (text.trim() === "" ? value : text),
  emit: (data, value, out) => js`if (${isBlank}(${heap}, ${value})) ${value} = ${out.text(data.value)};`,
});
