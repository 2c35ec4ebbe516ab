import { ROUNDINGS } from "../runtime/base/rounding.js";
import { condition } from "./condition.js";
import {
  choice,
  dictionary,
  either,
  filledText,
  flag,
  integer,
  list,
  object,
  oneOrList,
  onlyIn,
  optional,
  reference,
  type Shape,
  shape,
  type TypeOf,
  text,
  value,
} from "./shape.js";

/** A transformer of any type. Its definition knows the rest. */
export interface TransformerSpec {
  readonly type: string;
}

/** Leaves a counter room to stay exact. */
const LARGEST_START = 9e15;
const LONGEST_PART = 1 << 20;

export const chain = list("Transformers, run in turn.", reference<TransformerSpec>("transformer"));
const tableColumn = (description: string): Shape<string | number> =>
  shape({ description: `${description}: a name, or an index from 0.`, type: ["string", "integer"], minimum: 0 });
const startAt = optional(integer("The first number.", -LARGEST_START, LARGEST_START), 0);
const outcome = { value: optional(value("The result.")), valueTransformers: optional(chain) };

const rounding = optional(
  choice("How to round. halfUp takes halves away from zero, and down and up go to and from zero.", ROUNDINGS),
  "halfUp",
);
const scale = optional(integer("Digits after the point.", 0, 1000));
const outDecimal = optional(filledText("The decimal point to write."), ".");

export const TABLE_KEYS = {
  file: optional(filledText("A CSV file, relative to the mapping, or an http(s) URL.")),
  values: optional(
    either(
      dictionary("The table: a map of keys to values, or a list of rows, each a list or a CSV line.", value("The key's value.")),
      list("Rows.", either(text("A row."), list("A row.", value("A cell.")))),
    ),
  ),
  csvDelimiter: optional(filledText("The table's delimiter. A file's is detected.")),
  csvQuote: optional(filledText("The table's quote."), '"'),
  ignoreCase: optional(flag("Match keys in any case."), false),
};

export const NUMBER_FORMAT_KEYS = {
  decimal: optional(filledText("The input's decimal point."), "."),
  thousands: optional(filledText("What groups the input's digits.")),
  units: optional(oneOrList("Words that may stand before or after the digits, in any case. They are dropped.")),
  negativeUnits: optional(oneOrList("Such words that also make the number negative, as DR does.")),
};

/** Each transformer's keys. Its meaning and examples are in compiler/transformers. */
export const TRANSFORMER_SHAPES = {
  constant: object("A fixed value.", { value: value("The value, as it is spelled. null is absent.") }),
  column: object("Another column's value.", { col: text("The column to read.", { takesFormula: false }) }),
  upper: object("Upper case.", {}),
  lower: object("Lower case.", {}),
  titleCase: object("A capital at the start of each word.", {}),
  slugify: object("A name fit for a URL.", {
    transliterate: optional(flag("Spell Latin, Greek and Cyrillic letters in ASCII, and keep other letters."), false),
  }),
  regexp: object("Replaces matches of a regular expression.", {
    find: text("A JavaScript regular expression."),
    replace: text("The replacement, with $1, $<name> and $& for what matched."),
    flags: optional(text("The expression's flags."), "g"),
    onMismatch: optional(choice("What a value without a match gives.", ["absent", "keep", "error"]), "absent"),
  }),
  lookup: object("Finds the value in a table.", {
    keyCol: optional(tableColumn("The table's key column")),
    valueCol: optional(tableColumn("The table's value column")),
    file: TABLE_KEYS.file,
    values: TABLE_KEYS.values,
    match: optional(choice("With contains, the first key that occurs in the value is taken.", ["exact", "contains"]), "exact"),
    header: optional(flag("The first row names the columns. A file has one by default only if a column is given by name.")),
    csvDelimiter: TABLE_KEYS.csvDelimiter,
    csvQuote: TABLE_KEYS.csvQuote,
    missingValue: optional(value("What a miss gives. Without it, a miss is a row error.")),
    ignoreCase: TABLE_KEYS.ignoreCase,
    name: optional(filledText("Lets --lookup NAME=FILE swap the table at run time.")),
    keyCols: optional(list("For a key of several columns: the table's, in place of keyCol.", tableColumn("A key column"), 1)),
    fromCols: optional(list("The row's columns that match keyCols.", text("A column."), 1)),
  }),
  counter: object("Numbers the rows.", { startAt }),
  groupCounter: object("Numbers the rows of each row group.", { startAt }),
  oncePerGroup: object("Gives a whole row group its first row's result.", {
    name: text("Equal names share one result."),
    valueTransformers: chain,
  }),
  random: object("Random characters.", {
    size: integer("How many.", 0, LONGEST_PART),
    chars: filledText("The characters to draw from, each spelled out."),
  }),
  multipartString: object("Joins parts, each perhaps of a fixed size.", {
    parts: list(
      "The parts, in order.",
      object("A part.", {
        fromCol: optional(text("The column that the part starts from.")),
        valueTransformers: optional(chain),
        size: optional(integer("The part's exact length.", 0, LONGEST_PART)),
        pad: optional(text("Its first character fills a shorter part from the left.")),
      }),
    ),
  }),
  fallback: object("The first result that is not blank.", {
    valueTransformers: list("The alternatives. Each gets the input.", reference<TransformerSpec>("transformer")),
  }),
  required: object("A row error if the value is blank.", { disable: optional(flag("Turns the check off."), false) }),
  print: object("Logs the value to standard error.", {}),
  randomDelay: object("Waits a random time.", {
    minMs: optional(integer("The shortest wait.", 0), 10),
    maxMs: optional(integer("The longest wait.", 0), 80),
  }),
  trim: object("Strips white space.", { collapse: optional(flag("Also turn inner runs into one space."), false) }),
  default: object("A value in place of a blank.", { value: value("The value.") }),
  template: object("Text with columns filled in.", {
    value: text("Text with {column} in it. {} is the current value, and {{ and }} are braces."),
  }),
  join: object("Joins the columns that are not blank.", {
    cols: list("The columns.", text("A column."), 1),
    separator: optional(text("What stands between them."), " "),
  }),
  list: object("Splits a list, transforms each piece, and joins them again.", {
    separator: filledText("What stands between the pieces."),
    valueTransformers: optional(chain),
    outSeparator: optional(text("What to join them with. By default, the separator.")),
  }),
  substring: object("A part of the value.", {
    start: integer("From 0, or negative from the end."),
    length: optional(integer("How many characters. By default, the rest.", 0)),
  }),
  split: object("One piece of the value.", {
    separator: filledText("What stands between pieces."),
    index: integer("From 0, or negative from the end."),
  }),
  replace: object("Replaces literal text everywhere.", {
    find: filledText("The text to find."),
    replace: text("The text to put in its place."),
  }),
  case: object("Chooses by conditions.", {
    cases: list(
      "The first that holds is taken.",
      object("A condition, and a value or transformers.", { when: condition, ...outcome }),
      1,
    ),
    else: optional(object("What to do if no case holds. By default the input stays.", outcome)),
  }),
  fillDown: object("Fills a blank from the rows above.", {}),
  date: object("Rewrites a date.", {
    from: optional(
      shape<string | readonly string[]>({
        description: "A pattern, or a list tried in order. ISO 8601 is always tried last.",
        type: ["string", "array"],
        items: { type: "string" },
      }),
    ),
    to: optional(filledText("The pattern to write."), "yyyy-MM-dd"),
    zone: optional(filledText("The time zone of values without an offset: an IANA name such as Europe/Berlin, or an offset.")),
    toZone: optional(filledText("The time zone to convert to.")),
    locale: optional(filledText("The language of the month and day names that are read, such as fr or de-AT."), "en"),
    yearsFrom: optional(integer("The first year that yy can mean.", 1, 9900), 1969),
  }),
  number: object("Reads a number and does exact arithmetic.", {
    ...NUMBER_FORMAT_KEYS,
    multiply: optional(text("A factor.")),
    add: optional(text("Added after multiplying.")),
    scale,
    rounding,
    outDecimal,
    outThousands: onlyIn(2, optional(filledText("What to write between groups of three digits."))),
  }),
  formula: object("A formula, with keys that say how to round and write its result.", {
    value: text("The formula, such as qty * {Unit price}.", { minLength: 1, takesFormula: true }),
    scale,
    rounding,
    blank: optional(choice("What it means if only some of its columns are blank.", ["error", "zero", "keep"]), "error"),
    decimal: optional(filledText("The decimal point of the input columns that it reads.")),
    thousands: optional(filledText("What groups their digits.")),
    outDecimal,
  }),
  aggregate: object("A value over the row's group.", {
    of: choice("What to work out, from the cells that are not blank.", ["sum", "min", "max", "count", "first", "last", "join"]),
    col: text("The column whose cells are taken."),
    where: optional(condition),
    separator: optional(text("For join: what stands between the cells."), " "),
  }),
  boolean: object("Reads yes and no.", {
    true: optional(list("The words for true, in any case.", text("A word.")), ["true", "yes", "y", "1"]),
    false: optional(list("The words for false, in any case.", text("A word.")), ["false", "no", "n", "0"]),
  }),
  as: object("Sets the column's type.", { value: choice("The type.", ["string", "number", "boolean", "date"]) }),
  nullable: onlyIn(2, object("A blank is null in JSON and in row objects.", {})),
  chain: onlyIn(2, object("Several transformers in the place of one.", { valueTransformers: chain })),
  unique: object("A row error if a written row had this value.", {}),
  assert: object("A row error unless a condition holds.", { that: condition, message: optional(text("What the error says.")) }),
  function: object("Calls your own function.", {
    module: filledText("A TypeScript or JavaScript file, relative to the mapping."),
    export: filledText("The function's exported name."),
    cols: optional(list("The columns of its second argument.", text("A column."))),
  }),
};

export type TransformerType = keyof typeof TRANSFORMER_SHAPES;

/** The key whose value may be written bare, as in `default: none`. */
export const MAIN_KEYS: { readonly [Type in TransformerType]?: keyof TypeOf<(typeof TRANSFORMER_SHAPES)[Type]> } = {
  constant: "value",
  default: "value",
  template: "value",
  formula: "value",
  as: "value",
  column: "col",
  date: "from",
  assert: "that",
  case: "cases",
  join: "cols",
  list: "separator",
  fallback: "valueTransformers",
  chain: "valueTransformers",
};

export type SpecOf<Type extends TransformerType> = TransformerSpec & TypeOf<(typeof TRANSFORMER_SHAPES)[Type]>;
