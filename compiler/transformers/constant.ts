import type { Known } from "../analyse/plan.js";
import { always, defineTransformer } from "./definition.js";

export function constantKnown(value: string | null): Known {
  return {
    constant: value,
    literals: [value ?? ""],
    isFilled: Boolean(value?.trim()),
    ...(value !== null && { length: [...value].length }),
  };
}

export const constant = defineTransformer("constant", {
  description: "Gives `value`, spelled as in the mapping. `null` is absent.",
  examples: [{ yaml: "{ type: constant, value: 1.50 }", rows: [["anything", "1.50"]] }],
  ignoresInput: always,
  isHarmless: true,
  analyse: ({ value }) => ({ data: { value }, result: constantKnown(value) }),
  express: ({ value }, _input, out) => out.text(value),
});
