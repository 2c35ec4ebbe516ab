import { foldCase } from "../../runtime/base/names.js";
import { show } from "../../runtime/base/show.js";
import { helpers, js, literal } from "../code/code.js";
import { faults, heap, textOf } from "../code/symbols.js";
import { defineTransformer } from "../language/transformer.js";
import { smallTable } from "../tables/emit.js";

const { lower, upper } = helpers("values/casing", "lower", "upper");
const { trim } = helpers("values/pieces", "trim");

const { notBoolean } = faults("notBoolean");

const DEFAULTS = { true: ["true", "yes", "y", "1"], false: ["false", "no", "n", "0"] };
const fold = (word: string): string => foldCase(word.trim());
/** The common spellings are keys too, so that most cells need no folding. */
const spellings = (word: string): string[] => [...new Set([fold(word), word.trim(), fold(word).toUpperCase()])];

export const boolean = defineTransformer("boolean", {
  description:
    "Gives `true` or `false` for a word of either list, in any case and with spaces around it. Other text is a row error. As a column's last transformer it makes the column a boolean in JSON and in row objects.",
  examples: [
    {
      yaml: "{ type: boolean }",
      rows: [
        ["YES", "true"],
        ["0", "false"],
        ["maybe", { error: "bad-boolean" }],
      ],
    },
    { yaml: "{ type: boolean, true: [ja], false: [nein] }", rows: [["Ja", "true"]] },
  ],
  skipsBlank: true,
  canFail: true,
  keeps: ["isFilled"],
  analyse(spec, scope) {
    // A word that one list claims leaves the other's defaults.
    const without = (words: readonly string[], claimed: readonly string[] = []): readonly string[] =>
      words.filter((word) => !claimed.map(fold).includes(fold(word)));
    const [yes, no] = [spec.true ?? without(DEFAULTS.true, spec.false), spec.false ?? without(DEFAULTS.false, spec.true)];
    const both = no.find((word) => yes.map(fold).includes(fold(word)));
    if (both !== undefined)
      scope.report("bad-value", scope.at("false"), { cause: `${show(both)} is listed as both true and false` });
    return { data: { yes, no }, known: { type: { name: "boolean" } } };
  },
  emit({ data: { yes, no }, place }, value, out) {
    const truth = out.locals.exact("truth");
    const meaning = (words: readonly string[], text: string): [string, string][] =>
      words.flatMap(spellings).map((word) => [word, text]);
    const words = smallTable([...meaning(yes, "true"), ...meaning(no, "false")], out);
    return js`const ${truth} = ${words}(${value}) ?? ${words}(${lower}(${heap}, ${upper}(${heap}, ${trim}(${heap}, ${value}, false))));
      if (${truth} === undefined) ${out.fail(js`${notBoolean}(${textOf(value)}, ${literal(yes)}, ${literal(no)})`, place)}
      ${value} = ${truth};`;
  },
});
