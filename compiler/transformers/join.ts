import { helpers, js, literal } from "../code/code.js";
import { heap } from "../code/symbols.js";
import { warnOfEscape } from "../language/literal-text.js";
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
    return { data: separator, args: scope.readAll(cols) };
  },
  express: ({ data: separator, args }, value, out) =>
    js`${joinFilled}(${heap}, ${literal(args.map((part) => out.express(part, value)))}, ${out.text(separator)})`,
});
