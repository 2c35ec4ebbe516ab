import { defineFunction } from "../formula/function.js";
import { aggregated } from "../formula/other-rows.js";
import { IN_A_FORMULA, warnOfEscape } from "../language/literal-text.js";

export const joinedFunction = defineFunction("joined(x, separator)", {
  description: "The values in the row's group that are not blank, with the separator between them.",
  examples: [],
  overRows: [
    {
      formula: 'joined(x, ", ")',
      stage: "groupBy: [k]",
      columns: { k: ["a", "b", "a"], x: ["red", "green", "blue"] },
      results: ["red, blue", "green"],
    },
  ],
  readsGroup: () => true,
  build(site, x, separator) {
    const text = separator.quotedText("the separator");
    warnOfEscape(text, separator.site.span, site.setting.scope.context, IN_A_FORMULA);
    return aggregated(site, "join", x, text);
  },
});
