import { substringText } from "../../runtime/values/pieces.js";
import { helpers, js } from "../code/code.js";
import { heap } from "../code/symbols.js";
import { defineTransformer } from "../language/transformer.js";

const runtime = helpers("values/pieces", "substring");

export const substring = defineTransformer("substring", {
  description: "Gives `length` characters from `start`, or as many as there are. Characters are code points.",
  examples: [
    { yaml: "{ type: substring, start: 0, length: 3 }", rows: [["Lantern", "Lan"]] },
    { yaml: "{ type: substring, start: -2 }", rows: [["ab📦c", "📦c"]] },
  ],
  skipsBlank: true,
  analyse: ({ start, length }) => ({ data: { start, length } }),
  fold: ({ start, length }, text) => substringText(text, start, length),
  express: ({ data: { start, length } }, value) =>
    js`${runtime.substring}(${heap}, ${value}, ${start}${length !== undefined && js`, ${length}`})`,
});
