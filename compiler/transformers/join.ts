import { helpers, js, literal } from "../code/code.js";
import { heap } from "../code/symbols.js";
import { warnOfEscape } from "../language/literal-text.js";
import { always, defineTransformer } from "../language/transformer.js";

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
  ignoresInput: always,
  isHarmless: true,
  analyse({ cols, separator = " " }, scope) {
    warnOfEscape(separator, scope.at("separator"), scope.context);
    return { data: { reads: scope.readAll(cols), separator } };
  },
  express: ({ reads, separator }, _value, out) =>
    js`${joinFilled}(${heap}, ${literal(reads.map((read) => out.read(read)))}, ${out.text(separator)})`,
});
