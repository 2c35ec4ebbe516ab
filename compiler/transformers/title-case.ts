import { titleText } from "../../runtime/values/text-forms.js";
import { helpers, js } from "../code/code.js";
import { heap } from "../code/symbols.js";
import { defineFunction, transformed } from "../formula/function.js";
import { defineTransformer } from "../language/transformer.js";

const runtime = helpers("values/casing", "titleCase");

export const titleCase = defineTransformer("titleCase", {
  description:
    "Changes to lower case, but for each letter that follows no letter, digit or apostrophe. That gets Unicode's title case, which is not always its capital: `ß` gives `Ss`, and Georgian stays as it is.",
  examples: [{ yaml: "titleCase", rows: [["MEN'S T-SHIRT 2XL", "Men's T-Shirt 2xl"]] }],
  skipsBlank: true,
  keeps: ["isFilled", "literals"],
  analyse: () => ({ data: null }),
  fold: (_data, text) => titleText(text),
  express: (_node, value) => js`${runtime.titleCase}(${heap}, ${value})`,
});

export const titleCaseFunction = defineFunction("titleCase(x)", {
  description: "With a capital at the start of each word.",
  examples: [['titleCase("oak DESK")', "Oak Desk"]],
  build: (site, x) => transformed(site, x.text(), { type: "titleCase" }),
});
