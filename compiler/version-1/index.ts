import type { Context } from "../language/context.js";
import { rankEntries } from "../names/entries.js";
import type { Version } from "../names/names.js";
import { ReadingRule } from "./reading-rule.js";
import { LONG_FORM, SHORT_FORM } from "./ways.js";

export function version1(context: Context): Version {
  return {
    readStage(spec, input) {
      const ranked = rankEntries(spec, context.places, (section) => (section === "columnMapping" ? LONG_FORM : SHORT_FORM));
      return { ranked, names: new ReadingRule(context, ranked, input, LONG_FORM) };
    },
    finish: async () => ({ params: [], numberFormats: context.numbers.settle(context.reporter, { infers: true }) }),
  };
}
