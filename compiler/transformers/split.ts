import { splitText } from "../../runtime/values/pieces.js";
import { helpers, js } from "../code/code.js";
import { heap } from "../code/symbols.js";
import { warnOfEscape } from "../language/literal-text.js";
import { defineTransformer } from "../language/transformer.js";

const runtime = helpers("values/pieces", "split");

export const split = defineTransformer("split", {
  description: "Cuts the value at each `separator`, and gives the piece at `index`, or an absent value if there is none.",
  examples: [
    { yaml: '{ type: split, separator: " > ", index: -1 }', rows: [["Home > Lamps > Desk", "Desk"]] },
    {
      yaml: '{ type: split, separator: "/", index: 1 }',
      rows: [
        ["red/XL", "XL"],
        ["red", ""],
      ],
    },
  ],
  skipsBlank: true,
  analyse({ separator, index }, scope) {
    warnOfEscape(separator, scope.at("separator"), scope.context);
    return { data: { separator, index } };
  },
  fold: ({ separator, index }, text) => splitText(text, separator, index) ?? null,
  express: ({ data: { separator, index } }, value, out) =>
    js`${runtime.split}(${heap}, ${value}, ${out.text(separator)}, ${index})`,
});
