import { js, NOTHING } from "../code/code.js";
import { faults, heap, isBlank, state, tests, textOf } from "../code/symbols.js";
import { whenFilled } from "../language/known.js";
import { defineTransformer } from "../language/transformer.js";

const { blankValue } = faults("blankValue");

export const required = defineTransformer("required", {
  description: "A row error if the value is blank. `--disable-asserts` turns it off.",
  examples: [
    {
      yaml: "{ type: required }",
      rows: [
        ["A1", "A1"],
        [" ", { error: "required" }],
      ],
    },
  ],
  passesOn: true,
  canFail: true,
  takesFraction: () => true,
  analyse: ({ disable = false }, { input }) => ({ data: { disable }, known: disable ? {} : whenFilled(input) }),
  emit: ({ data: { disable }, place }, value, out) =>
    disable
      ? NOTHING
      : js`if (${isBlank}(${heap}, ${value}) && ${state}.asserting) ${out.refuse(js`${blankValue}(${textOf(value)})`, place)}`,
  kernel: ({ data: { disable } }, values) => (disable ? values : js`${tests}.declineIf(${tests}.blank(${values}), ${values})`),
});
