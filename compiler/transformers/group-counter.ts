import { js } from "../code/code.js";
import { fromInteger, heap, state } from "../code/symbols.js";
import { always, defineTransformer, PLAIN_ORIGIN } from "../language/transformer.js";

export const groupCounter = defineTransformer("groupCounter", {
  description: "Gives `startAt` plus the row's index in its [row group](language.md#row-groups).",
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
  ignoresInput: always,
  isHarmless: true,
  analyse({ startAt = 0 }, scope) {
    scope.has("row groups");
    return { data: { startAt }, result: { isFilled: true, origin: PLAIN_ORIGIN } };
  },
  express: ({ startAt }) =>
    js`${fromInteger}(${heap}, ${js`${startAt !== 0 && js`${startAt} +`} ${state}.index - ${state}.groupFirstIndex`})`,
});
