import { moved } from "../formula/dates.js";
import { defineFunction } from "../formula/function.js";

export const addSecondsFunction = defineFunction("addSeconds(d, n)", {
  description: "Moves a date by whole seconds, on the clock as it is written. A date without a time starts at midnight.",
  examples: [['addSeconds("2024-03-31T01:30:00+01:00", 3600)', "2024-03-31T02:30:00+01:00"]],
  build: (site, d, n) => moved(site, d, { method: "addSeconds" }, n.whole({ name: "n" })),
});
