import { upperText } from "../../runtime/values/text-forms.js";
import { helpers, js } from "../code/code.js";
import { heap, texts } from "../code/symbols.js";
import { defineFunction, transformed } from "../formula/function.js";
import { defineTransformer } from "../language/transformer.js";

const runtime = helpers("values/casing", "upper", "TO_UPPER");

export const upper = defineTransformer("upper", {
  description: "Changes to upper case by JavaScript's Unicode mapping, whatever the machine's locale.",
  examples: [{ yaml: "{ type: upper }", rows: [["Größe é", "GRÖSSE É"]] }],
  skipsBlank: true,
  keepsBlank: true,
  keeps: ["isFilled", "literals"],
  analyse: () => ({ data: null }),
  fold: (_data, text) => upperText(text),
  express: (_node, value) => js`${runtime.upper}(${heap}, ${value})`,
  kernel: (_node, values) => js`${texts}.changeCase(${values}, ${runtime.TO_UPPER})`,
});

export const upperFunction = defineFunction("upper(x)", {
  description: "In capitals.",
  examples: [['upper("oak é")', "OAK É"]],
  build: (site, x) => transformed(site, x.text(), { type: "upper" }),
});
