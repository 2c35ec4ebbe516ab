import { lowerText } from "../../runtime/values/text-forms.js";
import { helpers, js } from "../code/code.js";
import { heap, texts } from "../code/symbols.js";
import { defineFunction, transformed } from "../formula/function.js";
import { defineTransformer } from "../language/transformer.js";

const runtime = helpers("values/casing", "lower", "TO_LOWER");

export const lower = defineTransformer("lower", {
  description: "Changes to lower case by JavaScript's Unicode mapping, whatever the machine's locale.",
  examples: [{ yaml: "{ type: lower }", rows: [["ΟΔΟΣ 5A", "οδος 5a"]] }],
  skipsBlank: true,
  keepsBlank: true,
  keeps: ["isFilled", "literals"],
  analyse: () => ({ data: null }),
  fold: (_data, text) => lowerText(text),
  express: (_node, value) => js`${runtime.lower}(${heap}, ${value})`,
  kernel: (_node, values) => js`${texts}.changeCase(${values}, ${runtime.TO_LOWER})`,
});

export const lowerFunction = defineFunction("lower(x)", {
  description: "In small letters.",
  examples: [['lower("OAK")', "oak"]],
  build: (site, x) => transformed(site, x.text(), { type: "lower" }),
});
