import type { MappingSpec } from "../../schema/mapping.js";
import type { Context } from "../language/context.js";
import { rankEntries } from "../names/entries.js";
import type { InputColumns } from "../names/input-columns.js";
import type { Version } from "../names/names.js";
import { ReadingRule } from "./reading-rule.js";
import { LONG_FORM, SHORT_FORM } from "./ways.js";

export function version1(context: Context, spec: MappingSpec, input: InputColumns): Version {
  const ranked = rankEntries(spec, context.places, (section) => (section === "columnMapping" ? LONG_FORM : SHORT_FORM));
  return {
    ranked,
    names: new ReadingRule(context, ranked, input, LONG_FORM),
    finish: async () => ({ params: [], numberFormats: context.numbers.settle(context.reporter, { infers: true }) }),
  };
}
