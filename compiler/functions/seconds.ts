import { timeBetween } from "../formula/dates.js";
import { defineFunction } from "../formula/function.js";

export const secondsFunction = defineFunction("seconds(from, to)", {
  description: "The seconds between two instants if both have an offset, and else between the clock times.",
  examples: [['seconds("2024-03-05T08:00", "2024-03-05T09:30") / 3600', "1.5"]],
  build: (site, from, to) => timeBetween(site, "seconds", from, to),
});
