import { upperText } from "../../runtime/values/text-forms.js";
import { helpers, js } from "../code/code.js";
import { heap } from "../code/symbols.js";
import { always, defineTransformer } from "../language/transformer.js";

const runtime = helpers("values/casing", "upper");

export const upper = defineTransformer("upper", {
  description: "Changes to upper case by JavaScript's Unicode mapping, whatever the machine's locale.",
  examples: [{ yaml: "{ type: upper }", rows: [["Größe é", "GRÖSSE É"]] }],
  skipsBlank: always,
  keepsBlank: true,
  isHarmless: true,
  analyse: (_spec, { input }) => ({ data: null, result: { isFilled: input.isFilled, literals: input.literals?.map(upperText) } }),
  fold: (_data, text) => upperText(text),
  express: (_data, value) => js`${runtime.upper}(${heap}, ${value})`,
});
