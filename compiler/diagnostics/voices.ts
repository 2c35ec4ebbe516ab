// How the compiler words a fault of the runtime: by the keys that a mapping has.

import type { OptionName } from "../../runtime/faults/fault.js";
import { setKeys, type Voice } from "../../runtime/faults/wording.js";
import { COMPILE_HELP } from "../../schema/project.js";

/** For a sample, and for the mapping's own `input` and `output`. */
export const MAPPING_VOICE: Voice = {
  nameOf: (option) => (/^(in|out)put\./.test(option) || option === "timeout" ? option : undefined),
  instruct: setKeys,
};

const TABLE_KEYS: { readonly [Name in OptionName]?: string } = {
  "input.delimiter": "csvDelimiter",
  "input.quote": "csvQuote",
  timeout: "timeout",
};

/** A lookup has keys for only some of the reading options. */
export const TABLE_VOICE: Voice = { nameOf: (option) => TABLE_KEYS[option], instruct: setKeys };

/** An entry of the project file has keys for the compiler's options. */
export const PROJECT_VOICE: Voice = { nameOf: (option) => (option in COMPILE_HELP ? option : undefined), instruct: setKeys };
