import { splitText } from "../../runtime/values/pieces.js";
import { helpers, js } from "../code/code.js";
import { heap } from "../code/symbols.js";
import { changed, defineFunction } from "../formula/function.js";
import { textNode } from "../language/basics.js";
import { IN_A_FORMULA, warnOfEscape } from "../language/literal-text.js";
import { node } from "../language/nodes.js";
import { defineTransformer } from "../language/transformer.js";
import { WHOLE } from "../numbers/figures.js";

const runtime = helpers("values/pieces", "split");

export const split = defineTransformer<"split", { readonly separator: string; readonly index: number } | null>("split", {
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
    return { data: { separator, index }, args: [textNode(separator), node(WHOLE, index)] };
  },
  fold: (known, text) => (known ? (splitText(text, known.separator, known.index) ?? null) : undefined),
  express: ({ args: [separator, index] }, value, out) =>
    js`${runtime.split}(${heap}, ${value}, ${out.express(separator!, value)}, ${out.express(index!, value)})`,
});

export const splitFunction = defineFunction("split(x, separator, index)", {
  description: "One piece of the text, or a blank if there is none. `index` counts from 0, or from the end if it is negative.",
  examples: [['split("Home > Lamps > Desk", " > ", -1)', "Desk"]],
  build(site, x, separator, index) {
    if (separator.parts.quoted === "")
      throw separator.fault("needs a separator that is not empty", "for single characters, use substring");
    warnOfEscape(separator.parts.quoted, separator.site.span, site.setting.scope.context, IN_A_FORMULA);
    return changed(site, x, node(split, null, { args: [separator.text(), index.whole({ name: "index" })] }));
  },
});
