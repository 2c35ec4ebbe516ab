// Each type of parameter checks what the caller gave, and spells it as the row code reads it.

import { showList } from "../base/show.js";
import type { ParamType } from "../contracts/program.js";
import { toText } from "../memory/text.js";
import { DateReader } from "./date-reader.js";
import { decimalText, LONGEST_NUMBER, parsePlain } from "./decimal.js";
import { writeIso } from "./iso-date.js";

export const STRING_PARAM: ParamType = { wanted: "text", spell: (text) => text };

export const NUMBER_PARAM: ParamType = {
  wanted: "a plain number such as -1234.5",
  spell(text) {
    const number = text.length > LONGEST_NUMBER ? undefined : parsePlain(text.trim());
    return number && decimalText(number, ".");
  },
};

export const BOOLEAN_PARAM: ParamType = {
  wanted: "true or false",
  spell: (text) => (text === "true" || text === "false" ? text : undefined),
};

export const DATE_PARAM: ParamType = {
  wanted: "an ISO 8601 date such as 2024-12-31",
  spell(text, heap) {
    const date = new DateReader(heap);
    return date.readIso(heap.constant(text)) ? toText(heap, writeIso(heap, date)) : undefined;
  },
};

/** `choices` are spelled as the type spells them. Of a number's, the one with the same value is taken. */
export function oneOf(type: ParamType, choices: readonly string[]): ParamType {
  const essence = (text: string | undefined): string | undefined =>
    type === NUMBER_PARAM ? text?.replace(/\.0*$|(\.\d*?)0+$/, "$1") : text;
  return {
    wanted: `one of ${showList(choices)}`,
    spell(text, heap) {
      const spelled = essence(type.spell(text, heap));
      return choices.find((choice) => essence(choice) === spelled);
    },
  };
}
