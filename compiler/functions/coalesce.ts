import { choiceTerm } from "../formula/choices.js";
import { defineFunction } from "../formula/function.js";
import { FIRST_FILLED_FIGURE, FIRST_FILLED_TEXT } from "../formula/operators.js";
import { whenFilled } from "../language/known.js";
import { node } from "../language/nodes.js";

export const coalesceFunction = defineFunction("coalesce(a, b, …)", {
  description: "The first value that is not blank. A table's miss counts as a blank here.",
  examples: [
    ['coalesce(mobile, phone, "none")', "555 0100", { mobile: "", phone: "555 0100" }],
    ["coalesce(credit, 0) - coalesce(debit, 0)", "-2.5", { credit: "", debit: "2.50" }],
  ],
  build(site, ...args) {
    const branches = args.map((option) => option.forgiving);
    const isSure = branches.some(({ known }) => known.isFilled);
    return choiceTerm(site, {
      branches,
      chosen: branches.map(({ known }, index) =>
        isSure || index < branches.length - 1 ? { ...known, ...whenFilled(known) } : known,
      ),
      amongValues: (values) => node(FIRST_FILLED_TEXT, null, { args: values }),
      amongFigures: (figures) => node(FIRST_FILLED_FIGURE, null, { args: figures }),
    });
  },
});
