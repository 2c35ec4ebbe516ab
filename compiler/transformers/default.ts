import { js } from "../code/code.js";
import { heap, isBlank } from "../code/symbols.js";
import { constantKnown, defineTransformer, eitherLiterals, whenFilled } from "../language/transformer.js";

export const defaultValue = defineTransformer("default", {
  description: "Gives `value` if the input is blank.",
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
  analyse: ({ value }, { input }) => ({
    data: { value },
    result: { literals: eitherLiterals([whenFilled(input), constantKnown(value)]), isFilled: Boolean(value?.trim()) },
  }),
  fold: ({ value }, text) => (text.trim() === "" ? value : text),
  emit: (data, value, out) => js`if (${isBlank}(${heap}, ${value})) ${value} = ${out.text(data.value)};`,
});
