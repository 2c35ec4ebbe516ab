import { defineFunction, transformed } from "../formula/function.js";
import { textTerm } from "../formula/term.js";

export const formatDateFunction = defineFunction("formatDate(d, pattern)", {
  description: "Writes a date by a pattern of the transformer [date](transformers.md#date). The result is text.",
  examples: [['formatDate("2024-03-04T15:30:00", "d MMM yyyy, HH:mm")', "4 Mar 2024, 15:30"]],
  async build(site, d, pattern) {
    const formatted = await transformed(site, d.date(), { type: "date", to: pattern.quotedText("the pattern") }, { to: pattern });
    return textTerm(site, formatted.value(), {
      isFilled: d.known.isFilled,
      column: d.known.column,
      isDateText: formatted.known.isDateText,
    });
  },
});
