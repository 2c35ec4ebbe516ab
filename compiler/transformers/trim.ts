import { trimText } from "../../runtime/values/pieces.js";
import { helpers, js, literal } from "../code/code.js";
import { heap, texts } from "../code/symbols.js";
import { defineFunction, transformed } from "../formula/function.js";
import { defineTransformer } from "../language/transformer.js";

const runtime = helpers("values/pieces", "trim");

export const trim = defineTransformer("trim", {
  description: "Strips white space at both ends. `collapse` also turns each inner run into one space.",
  examples: [{ yaml: "{ type: trim, collapse: true }", rows: [["  Oak   desk ", "Oak desk"]] }],
  keeps: ["isFilled", "origin"],
  analyse: ({ collapse = false }) => ({ data: { collapse } }),
  fold: ({ collapse }, text) => (text === "" ? undefined : trimText(text, collapse)),
  express: ({ data: { collapse } }, value) => js`${runtime.trim}(${heap}, ${value}, ${literal(collapse)})`,
  kernel: (_node, values) => js`${texts}.trim(${values})`,
  hasKernel: ({ collapse }) => !collapse,
});

export const trimFunction = defineFunction("trim(x)", {
  description: "Without white space at its ends.",
  examples: [['trim(" oak ")', "oak"]],
  build: (site, x) => transformed(site, x.text(), { type: "trim" }),
});
