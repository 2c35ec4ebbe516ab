import { titleText } from "../../runtime/values/text-forms.js";
import { helpers, js } from "../code/code.js";
import { heap } from "../code/symbols.js";
import { always, defineTransformer } from "../language/transformer.js";

const runtime = helpers("values/casing", "titleCase");

export const titleCase = defineTransformer("titleCase", {
  description:
    "Changes to lower case, but for each letter that follows no letter, digit or apostrophe. That gets Unicode's title case, which is not always its capital: `ß` gives `Ss`, and Georgian stays as it is.",
  examples: [{ yaml: "titleCase", rows: [["MEN'S T-SHIRT 2XL", "Men's T-Shirt 2xl"]] }],
  skipsBlank: always,
  isHarmless: true,
  analyse: (_spec, { input }) => ({ data: null, result: { isFilled: input.isFilled, literals: input.literals?.map(titleText) } }),
  fold: (_data, text) => titleText(text),
  express: (_data, value) => js`${runtime.titleCase}(${heap}, ${value})`,
});
