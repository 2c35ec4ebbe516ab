import { helpers, js } from "../code/code.js";
import { heap } from "../code/symbols.js";
import { defineTransformer } from "../language/transformer.js";

const runtime = helpers("values/print", "print");

export const print = defineTransformer("print", {
  description: "Logs the value to standard error, and passes it on.",
  examples: [{ yaml: "{ type: print }", rows: [["seen", "seen"]] }],
  passesOn: true,
  effect: "print",
  analyse: () => ({ data: null }),
  emit: (_node, value, out) => out.whenWritten(value, (written) => js`${runtime.print}(${heap}, ${written})`),
});
