import { namesOf } from "../base/names.js";
import type { OptionName } from "../faults/fault.js";
import type { Voice } from "../faults/wording.js";

const CONTROLS: { readonly [Name in OptionName]?: string } = {
  "input.encoding": "the encoding",
  "input.delimiter": "the delimiter",
};

/** The page has two of the options as choices. Advice that needs any other is left out. */
export const PAGE_VOICE: Voice = {
  nameOf: (option) => CONTROLS[option],
  instruct: (settings) => `Choose ${namesOf(settings).join(" and ")} above`,
};
