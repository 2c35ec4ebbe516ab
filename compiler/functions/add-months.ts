import { moved } from "../formula/dates.js";
import { defineFunction } from "../formula/function.js";

export const addMonthsFunction = defineFunction("addMonths(d, n)", {
  description: "Moves a date by whole months. A day that the month lacks becomes its last.",
  examples: [['addMonths("2024-01-31", 1)', "2024-02-29"]],
  build: (site, d, n) => moved(site, d, { method: "addMonths" }, n.whole({ name: "n" })),
});
