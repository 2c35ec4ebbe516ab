// The keys that only version 2 has.

import { choice, dictionary, list, object, oneOrList, optional, type TypeOf, text } from "./shape.js";
import { NUMBER_FORMAT_KEYS, TABLE_KEYS } from "./transformers.js";

const param = object("A value that is given at run time.", {
  type: optional(choice("Its type.", ["string", "number", "boolean", "date"]), "string"),
  default: optional(text("Its value if none is given. Without one, it must be given.")),
  in: optional(list("The values that it may have.", text("A value."), 1)),
  description: optional(text("What it is for. A mapper's help and its page show this.")),
});

const table = object("A table, which a formula reads as NAME[key].column. Without file or values it must be given at run time.", {
  file: TABLE_KEYS.file,
  values: TABLE_KEYS.values,
  key: optional(oneOrList("The column that is searched, or a list of them. A map of values has none.")),
  match: optional(
    choice("With contains or regexp, the first row is taken whose key occurs in the value, or matches it.", [
      "exact",
      "contains",
      "regexp",
    ]),
    "exact",
  ),
  ignoreCase: TABLE_KEYS.ignoreCase,
  csvDelimiter: TABLE_KEYS.csvDelimiter,
  csvQuote: TABLE_KEYS.csvQuote,
});

export const params = dictionary("Values that are given at run time, by their names.", param);
export const tables = dictionary("Tables for formulas, by their names.", table);
export const inputNumbers = object("How the input's numbers are written.", NUMBER_FORMAT_KEYS);
export const optionalColumns = list("Input columns that may be missing, and are then blank.", text("A column's name."));

export type ParamSpec = TypeOf<typeof param>;
export type TableSpec = TypeOf<typeof table>;
