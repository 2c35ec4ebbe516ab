import { moved } from "../formula/dates.js";
import { defineFunction } from "../formula/function.js";

export const addDaysFunction = defineFunction("addDays(d, n)", {
  description: "Moves a date by whole days. The time and the offset stay.",
  examples: [['addDays("2024-02-28", 2)', "2024-03-01"]],
  build: (site, d, n) => moved(site, d, { method: "addDays" }, n.whole({ name: "n" })),
});
