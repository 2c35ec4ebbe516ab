import { js } from "../code/code.js";
import { fromInteger, heap, state } from "../code/symbols.js";
import { always, defineTransformer, PLAIN_ORIGIN } from "../language/transformer.js";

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
  ignoresInput: always,
  isHarmless: true,
  analyse({ startAt = 0 }, scope) {
    scope.has("counters");
    return { data: { startAt }, result: { isFilled: true, origin: PLAIN_ORIGIN } };
  },
  express: ({ startAt }) => js`${fromInteger}(${heap}, ${js`${startAt !== 0 && js`${startAt} +`} ${state}.index`})`,
});
