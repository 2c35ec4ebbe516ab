import { js } from "../code/code.js";
import { state } from "../code/symbols.js";
import { defineFunction } from "../formula/function.js";
import { positionTerm } from "../formula/other-rows.js";

export const groupNumberFunction = defineFunction("groupNumber()", {
  description: "The number of the row's group among those that are written, from 1.",
  examples: [],
  overRows: [
    {
      formula: "groupNumber()",
      stage: "groupBy: { cols: [k], write: all }",
      columns: { k: ["a", "b", "a"] },
      results: ["1", "1", "2"],
    },
  ],
  build: (site) => positionTerm(site, "groupNumber", "running values", js`${state}.groupNumber`),
});
