import { js } from "../code/code.js";
import { fromInteger, heap, state } from "../code/symbols.js";
import { PLAIN_ORIGIN } from "../language/known.js";
import { defineTransformer } from "../language/transformer.js";

export const groupCounter = defineTransformer("groupCounter", {
  description: "Gives `startAt` plus the row's index in its [row group](rows.md#row-groups).",
  examples: [
    {
      yaml: "{ type: groupCounter, startAt: 1 }",
      top: "groupColumn: { col: input, type: constant }",
      rows: [
        ["a", "1"],
        ["a", "2"],
        ["b", "1"],
      ],
    },
  ],
  ignoresCurrent: true,
  effect: "row groups",
  analyse({ startAt = 0 }) {
    return { data: { startAt }, known: { isFilled: true, origin: PLAIN_ORIGIN } };
  },
  express: ({ data: { startAt } }) =>
    js`${fromInteger}(${heap}, ${js`${startAt !== 0 && js`${startAt} +`} ${state}.index - ${state}.groupFirstIndex`})`,
});
