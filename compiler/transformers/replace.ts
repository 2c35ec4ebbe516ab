import { replaceText } from "../../runtime/values/pieces.js";
import { helpers, js } from "../code/code.js";
import { heap } from "../code/symbols.js";
import { always, defineTransformer } from "../language/transformer.js";

const runtime = helpers("values/pieces", "replace");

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
  skipsBlank: always,
  isHarmless: true,
  analyse: ({ find, replace: replacement }) => ({ data: { find, replacement } }),
  fold: ({ find, replacement }, text) => replaceText(text, find, replacement),
  express: ({ find, replacement }, value, out) =>
    js`${runtime.replace}(${heap}, ${value}, ${out.text(find)}, ${out.text(replacement)})`,
});
