import { js } from "../code/code.js";
import { fromInteger, heap, state } from "../code/symbols.js";
import { PLAIN_ORIGIN } from "../language/known.js";
import { defineTransformer } from "../language/transformer.js";

export const counter = defineTransformer("counter", {
  description:
    "Gives `startAt` plus the row's index. Filtered and rejected rows do not count, and several inputs are counted as one.",
  examples: [
    {
      yaml: "{ type: counter, startAt: 1 }",
      rows: [
        ["a", "1"],
        ["b", "2"],
      ],
    },
  ],
  ignoresCurrent: true,
  effect: "counters",
  analyse({ startAt = 0 }) {
    return { data: { startAt }, known: { isFilled: true, origin: PLAIN_ORIGIN } };
  },
  express: ({ data: { startAt } }) => js`${fromInteger}(${heap}, ${js`${startAt !== 0 && js`${startAt} +`} ${state}.index`})`,
});
