import { lowerText } from "../../runtime/values/text-forms.js";
import { helpers } from "../emit/code.js";
import { always, defineTransformer } from "./definition.js";

const runtime = { ...helpers("values/casing", "lower"), ...helpers("values/text-forms", "lowerText") };

export const lower = defineTransformer("lower", {
  description: "Changes to lower case by JavaScript's Unicode mapping, whatever the machine's locale.",
  examples: [{ yaml: "{ type: lower }", rows: [["ΟΔΟΣ 5A", "οδος 5a"]] }],
  skipsBlank: always,
  keepsBlank: true,
  isHarmless: true,
  analyse: (_spec, { input }) => ({ data: null, result: { isFilled: input.isFilled, literals: input.literals?.map(lowerText) } }),
  fold: (_data, text) => lowerText(text),
  express: (_data, value, out) => out.eitherForm(runtime.lower, runtime.lowerText, value),
});
