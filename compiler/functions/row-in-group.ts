import { js } from "../code/code.js";
import { state } from "../code/symbols.js";
import { defineFunction } from "../formula/function.js";
import { positionTerm } from "../formula/other-rows.js";

export const rowInGroupFunction = defineFunction("rowInGroup()", {
  description: "The row's number among those of its group that are written, from 1.",
  examples: [],
  overRows: [
    {
      formula: "rowInGroup()",
      stage: "groupBy: { cols: [k], write: all }",
      columns: { k: ["a", "b", "a"] },
      results: ["1", "2", "1"],
    },
  ],
  build: (site) => positionTerm(site, "rowInGroup", "row groups", js`${state}.index - ${state}.groupFirstIndex + 1`),
});
