import { show, showList } from "../../runtime/base/show.js";
import { PERIODS } from "../../runtime/values/date-math.js";
import { moved } from "../formula/dates.js";
import { defineFunction } from "../formula/function.js";

export const startOfFunction = defineFunction("startOf(d, period)", {
  description:
    'The first day of the date\'s `"week"`, `"month"`, `"quarter"` or `"year"`, or the `"day"` itself, without a time. Monday starts the week.',
  examples: [['startOf("2024-05-15T08:00:00", "quarter")', "2024-04-01"]],
  build(site, d, period) {
    const given = period.quotedText("the period");
    if (!PERIODS.some((known) => known === given))
      throw period.fault(`has no period ${show(given)}`, `the periods are ${showList(PERIODS)}`);
    return moved(site, d, { method: "startOf", period: given });
  },
});
