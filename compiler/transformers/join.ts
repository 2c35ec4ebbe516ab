import { helpers, join, js, literal } from "../code/code.js";
import { heap, texts } from "../code/symbols.js";
import { defineFunction } from "../formula/function.js";
import { doubt, textTerm } from "../formula/term.js";
import { textNode } from "../language/basics.js";
import { IN_A_FORMULA, warnOfEscape } from "../language/literal-text.js";
import { node } from "../language/nodes.js";
import { defineTransformer } from "../language/transformer.js";

const { joinFilled } = helpers("memory/lists", "joinFilled");

export const joinColumns = defineTransformer("join", {
  description: "Joins the values of `cols` that are not blank, so that no separator is left over.",
  examples: [
    {
      yaml: '{ join: { cols: [input, city, country], separator: ", " } }',
      columns: { city: ["Leeds", ""], country: ["UK", "UK"] },
      rows: [
        ["1 Mill Lane", "1 Mill Lane, Leeds, UK"],
        ["", "UK"],
      ],
    },
  ],
  ignoresCurrent: true,
  analyse({ cols, separator = " " }, scope) {
    warnOfEscape(separator, scope.at("separator"), scope.context);
    return { data: null, args: [textNode(separator), ...scope.readAll(cols)] };
  },
  express({ args }, value, out) {
    const [separator, ...parts] = args.map((part) => out.express(part, value));
    return js`${joinFilled}(${heap}, ${literal(parts)}, ${separator})`;
  },
  kernel: ({ args }, values, out) =>
    js`${texts}.joinFilled(${join(
      args.map((part) => out.vector(part, values)),
      ", ",
    )})`,
});

export const joinFunction = defineFunction("join(separator, a, …)", {
  description: "Joins the values that are not blank, so that no separator is left over.",
  examples: [['join(", ", street, extra, town)', "1 Mill Lane, Leeds", { street: "1 Mill Lane", extra: "", town: "Leeds" }]],
  build(site, separator, ...parts) {
    warnOfEscape(separator.parts.quoted, separator.site.span, site.setting.scope.context, IN_A_FORMULA);
    if (parts.length === 1)
      doubt(site, "joins only one value", "for the values in the rows of a group, write joined(x, separator)");
    const isFilled = parts.some(({ known }) => known.isFilled);
    return textTerm(site, node(joinColumns, null, { args: [separator, ...parts].map((part) => part.text()) }), { isFilled });
  },
});
