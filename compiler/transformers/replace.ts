import { replaceText } from "../../runtime/values/pieces.js";
import { helpers, js } from "../code/code.js";
import { heap } from "../code/symbols.js";
import { warnOfEscape } from "../language/literal-text.js";
import { defineTransformer } from "../language/transformer.js";

const runtime = helpers("values/pieces", "replace");

const LIKE_A_PATTERN = /^\\[sdwSDW]$|\\[sdwSDW][+*{]|\[\^?(a-z|A-Z|0-9)|^\^.+[+*]$|\(\.[*+]\)|^\/(\^.+|.+\$)\/[gimsu]*$/;

export const replace = defineTransformer("replace", {
  description: "Replaces `find` everywhere. Both texts are literal, and a value without a match stays as it is.",
  examples: [
    {
      yaml: '{ type: replace, find: ".", replace: "-" }',
      rows: [
        ["1.2.3", "1-2-3"],
        ["none", "none"],
      ],
    },
  ],
  skipsBlank: true,
  analyse({ find, replace: replacement }, scope) {
    warnOfEscape(find, scope.at("find"), scope.context);
    if (LIKE_A_PATTERN.test(find))
      scope.report("taken-literally", scope.at("find"), { what: find }, { hint: "for a regular expression, use regexp" });
    return { data: { find, replacement } };
  },
  fold: ({ find, replacement }, text) => replaceText(text, find, replacement),
  express: ({ data: { find, replacement } }, value, out) =>
    js`${runtime.replace}(${heap}, ${value}, ${out.text(find)}, ${out.text(replacement)})`,
});
