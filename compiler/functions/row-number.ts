import { js } from "../code/code.js";
import { state } from "../code/symbols.js";
import { defineFunction } from "../formula/function.js";
import { positionTerm } from "../formula/other-rows.js";

export const rowNumberFunction = defineFunction("rowNumber()", {
  description: "The row's number among those that are written, from 1.",
  examples: [],
  overRows: [{ formula: "rowNumber()", stage: "distinct: [k]", columns: { k: ["a", "a", "b"] }, results: ["1", "2"] }],
  build: (site) => positionTerm(site, "rowNumber", "counters", js`${state}.index + 1`),
});
