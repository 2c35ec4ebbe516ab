import { textNode } from "../language/basics.js";
import { warnOfBraces } from "../language/literal-text.js";
import { defineTransformer } from "../language/transformer.js";

export const constant = defineTransformer("constant", {
  description: "Gives `value`, spelled as in the mapping. `null` is absent.",
  examples: [{ yaml: "{ type: constant, value: 1.50 }", rows: [["anything", "1.50"]] }],
  analyse({ value }, scope) {
    warnOfBraces(value, scope.at("value"), scope.context);
    return textNode(value);
  },
});
