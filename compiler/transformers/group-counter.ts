import { js } from "../emit/code.js";
import { state } from "../emit/symbols.js";
import { always, defineTransformer } from "./definition.js";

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
    return { data: { startAt }, result: { isFilled: true } };
  },
  express: ({ startAt }, _value, out) =>
    out.integer(js`${startAt !== 0 && js`${startAt} +`} ${state}.index - ${state}.groupFirstIndex!`),
});
