import { helpers, js } from "../code/code.js";
import { state } from "../code/symbols.js";
import { defineTransformer } from "../language/transformer.js";

const { delay } = helpers("values/delay", "delay");

export const randomDelay = defineTransformer("randomDelay", {
  description:
    "Waits between `minMs` and `maxMs`, and passes the value on. Rows keep their order, and only `mapText` blocks while it waits.",
  examples: [{ yaml: "{ type: randomDelay, minMs: 1, maxMs: 5 }", rows: [["late", "late"]] }],
  passesOn: true,
  effect: "randomDelay",
  analyse(spec, scope) {
    const { minMs = Math.min(10, spec.maxMs ?? 10), maxMs = Math.max(80, minMs) } = spec;
    if (minMs > maxMs) scope.report("bad-value", scope.at("minMs"), { cause: "minMs must not be above maxMs" });
    return { data: { minMs, maxMs } };
  },
  emit: ({ data: { minMs, maxMs } }, value, out) => out.whenWritten(value, () => js`${delay}(${state}, ${minMs}, ${maxMs})`),
});
