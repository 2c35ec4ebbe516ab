// The keys of a stage that order its rows, and that lay them out.

import { condition } from "./condition.js";
import { choice, either, list, nameOrFormula, object, optional, type Shape, type TypeOf, text } from "./shape.js";

const sortKey = either(
  nameOrFormula("A name or a formula."),
  object("A key with its order.", {
    by: nameOrFormula("A name or a formula."),
    order: optional(choice("Blanks come last in either order.", ["asc", "desc"]), "asc"),
  }),
);

export const sort = either(
  nameOrFormula("Orders the rows of all inputs by these keys. It holds them in memory."),
  list("Keys.", sortKey, 1),
);

const groupKeys = list("The keys. Without any, all rows are one group.", nameOrFormula("A name or a formula."));

export const groupBy = either(
  nameOrFormula("Brings the rows with one key together, wherever they are. It holds them in memory."),
  groupKeys,
  object("The keys, and which rows to write.", {
    cols: groupKeys,
    write: optional(choice("One row for each group, or all of them.", ["first", "all"]), "first"),
  }),
);

const line = either(
  text("A template."),
  object("A template that is written only if its condition holds.", { when: condition, text: text("A template.") }),
);

export type LineSpec = TypeOf<typeof line>;

const templates = (description: string): Shape<string | readonly LineSpec[], true> =>
  optional(either(text(description), list("Templates, one after another.", line, 1)));

export const layout = object("Templates that are written around the rows, or in their place.", {
  escape: optional(choice("How each value is escaped. Without it, a value with a line end is a row error.", ["xml", "json"])),
  before: templates("Comes first. It sees only parameters."),
  beforeGroup: templates("Comes before each row group, and sees its first row."),
  row: templates("Written for each row, in place of CSV or JSON."),
  afterGroup: templates("Comes after each row group, and sees its last row."),
  after: templates("Comes last, and sees the last row."),
});

export type LayoutSpec = TypeOf<typeof layout>;
