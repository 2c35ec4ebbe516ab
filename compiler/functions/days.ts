import { timeBetween } from "../formula/dates.js";
import { defineFunction } from "../formula/function.js";

export const daysFunction = defineFunction("days(from, to)", {
  description: "The calendar days between two dates, whatever their times.",
  examples: [['days("2024-02-20T23:00:00", "2024-03-05")', "14"]],
  build: (site, from, to) => timeBetween(site, "days", from, to),
});
