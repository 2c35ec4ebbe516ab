import { INPUT_HELP, OUTPUT_HELP } from "../runtime/options/help.js";
import { INPUT_OPTIONS, type OptionKind, type OptionSpec, OUTPUT_OPTIONS } from "../runtime/options/table.js";
import type { InputOptions, OutputOptions } from "../runtime/public-types.js";
import { condition, conditionDefinition } from "./condition.js";
import {
  choice,
  dictionary,
  either,
  type Fields,
  filledText,
  flag,
  integer,
  type JsonSchema,
  list,
  nameOrFormula,
  type ObjectOf,
  object,
  oneOrList,
  onlyIn,
  optional,
  reference,
  type Shape,
  shape,
  type TypeOf,
  text,
  variants,
} from "./shape.js";
import { groupBy, layout, sort } from "./stages.js";
import { chain, TRANSFORMER_SHAPES } from "./transformers.js";
import { inputNumbers, optionalColumns, params, tables } from "./version-2.js";

export const LATEST_VERSION = 2;
export const DEFAULT_PRIORITIES = { copyFromOriginal: 1000, removeColumns: 1500, transformColumn: 2000, addColumn: 3000 };

const names = (description: string): Shape<readonly string[]> => list(description, text("A column's name."));
const priority = (type: keyof typeof DEFAULT_PRIORITIES): Shape<number, true> =>
  optional(integer("Steps are evaluated from the lowest priority up. 0 means the default."), DEFAULT_PRIORITIES[type]);
const groups = optional(list("The outputs that the step belongs to. virtual is never written.", text("A group's name.")), [
  "default",
]);
const described = <Type>({ json }: Shape<Type>, description: string): Shape<Type> => shape({ ...json, description });
const columnFields = {
  fromCol: optional(text("The column to start from. Without it the value starts absent.")),
  toCol: text("The column to write.", { takesFormula: false }),
  valueTransformers: optional(chain),
  groups,
};

const copyFields = {
  includeCols: optional(names("Copy only these.")),
  excludeCols: optional(names("Do not copy these.")),
  matching: optional(text("Copy only the columns whose names match this regular expression.")),
  rename: optional(dictionary("New names for some of the columns, which keep their places.", text("The new name."))),
  nameTransformers: optional(described(chain, "Transformers that make the new names of the columns that rename does not hold.")),
  valueTransformers: optional(described(chain, "Transformers that run on every copied cell.")),
};

const step = variants("A step. Its place in the list orders its columns.", {
  copyFromOriginal: object("Copies input columns, in the input's order.", {
    ...copyFields,
    groups,
    priority: priority("copyFromOriginal"),
  }),
  removeColumns: object("Removes columns listed so far.", {
    cols: names("The columns to remove."),
    groups,
    priority: priority("removeColumns"),
  }),
  transformColumn: object("Writes a column from another.", { ...columnFields, priority: priority("transformColumn") }),
  addColumn: object("Writes a column, by default after all transformColumn steps.", {
    ...columnFields,
    priority: priority("addColumn"),
  }),
});

const alias = either(
  text("A name in the header, or a list of those to try after the alias itself."),
  list("Names.", text("A name in the header."), 1),
  object("A column by its place.", {
    name: optional(text("A name that the header repeats.")),
    occurrence: optional(integer("Which of the columns of that name, from 1.", 1), 1),
    position: optional(integer("The column's position, from 1.", 1)),
  }),
);

const OPTION_SHAPES: Record<Extract<OptionKind, string>, (description: string) => Shape<unknown>> = {
  text,
  sheet: (description) => shape({ description, type: ["string", "integer"] }),
  pattern: text,
  names: (description) => list(description, text("As it is spelled in the file.")),
  switch: flag,
  integer,
  count: (description) => integer(description, 0),
  level: (description) => integer(description, 1, 9),
  size: (description) => shape({ description, type: ["string", "integer"] }),
  aliases: (description) => dictionary(description, alias),
  labels: (description) => dictionary(description, text("The text in the header.")),
};

function optionShape(kind: OptionKind, description: string): Shape<unknown> {
  return typeof kind === "string" ? OPTION_SHAPES[kind](description) : choice(description, kind);
}

/** An entry of the short form, as the loader spells it out. */
const entry = object("A column.", { toCol: columnFields.toCol, fromCol: columnFields.fromCol, valueTransformers: optional(chain) });

/** The keys under `input` that the compiler takes, and a run cannot change. */
const inputFields = { numbers: onlyIn(2, optional(inputNumbers)), optional: onlyIn(2, optional(optionalColumns)) };

function options<Options>(
  description: string,
  table: Record<string, OptionSpec>,
  help: Record<string, string>,
  more: Fields = {},
): Shape<Options> {
  const fields = Object.entries(table).map(([key, spec]) => [key, optional(optionShape(spec.kind, `${help[key]}.`), spec.default)]);
  return shape(object(description, { ...Object.fromEntries(fields), ...more }).json);
}

const item = object("One of the rows.", {
  when: optional(condition),
  let: optional(dictionary("The names that this row gives to columns.", entry)),
});

const stageFields = {
  output: optional(options<OutputOptions>("How to write.", OUTPUT_OPTIONS, OUTPUT_HELP)),
  expand: optional(
    object("Makes several rows of one: from the pieces of a cell, from several columns, or by a count.", {
      col: optional(text("The column whose pieces each get a row.")),
      separator: optional(filledText("What stands between the pieces.")),
      cols: optional(list("The columns that each get a row.", text("A column's name."), 1)),
      matching: optional(text("In place of cols: a regular expression for their names.")),
      times: onlyIn(2, optional(nameOrFormula("How many rows to make."))),
      nameAs: optional(text("The new column that holds that column's name.")),
      as: optional(text("The new column that holds the piece, the cell or the row's number. Without it, a piece replaces col.")),
    }),
  ),
  filter: optional(condition),
  sort: onlyIn(2, optional(sort)),
  distinct: optional(
    either(
      nameOrFormula("Keeps only the first row for each value of these columns."),
      list("Columns.", nameOrFormula("A column."), 1),
    ),
  ),
  groupBy: onlyIn(2, optional(groupBy)),
  groupColumn: optional(
    object("Gathers neighbouring rows into row groups.", {
      col: optional(nameOrFormula("The column to compare with the row before.")),
      cols: optional(list("In place of col: a key of several columns.", nameOrFormula("A column's name."), 1)),
      type: optional(
        choice(
          "A group lasts while the value stays the same (constant), while its integer does not fall (asc) or rise (desc), or until the next row with a value (filled).",
          ["constant", "asc", "desc", "filled"],
        ),
        "constant",
      ),
      write: optional(choice("With first, only one row is written for each group.", ["all", "first"]), "all"),
      repeats: optional(
        choice("With aggregate or write: first, a key that comes back gets a warning, unless this allows it.", ["warn", "allow"]),
        "warn",
      ),
    }),
  ),
  let: optional(dictionary("Helper columns, which are never written.", entry)),
  rows: onlyIn(2, optional(list("Each row, or each group, gives a row for every item whose condition holds.", item, 1))),
  copy: onlyIn(
    2,
    optional(
      either(
        flag("Copies the input's columns, before those of columns: all, or as these keys say."),
        object("Which, and how.", copyFields),
      ),
    ),
  ),
  columns: optional(dictionary("The output's columns, in this order.", entry)),
  nest: optional(flag("Dots in the output's names make nested objects, in JSON and in row objects."), false),
  layout: onlyIn(2, optional(layout)),
  // biome-ignore lint/suspicious/noThenProperty: the language's key, which never holds a function
  then: onlyIn(2, optional(reference<object>("stage"))),
};

const stage = object("A further stage, which reads the columns and the let of the one before.", stageFields);

const mapping = object("A csvmap mapping.", {
  version: optional(integer("The version of the language. Write 2.", 1, LATEST_VERSION), 1),
  extends: onlyIn(2, optional(oneOrList("Mappings to start from, relative to this one."))),
  description: optional(text("What the mapping is for. A compiled mapper shows it in its help.")),
  params: onlyIn(2, optional(params)),
  tables: onlyIn(2, optional(tables)),
  input: optional(options<InputOptions & ObjectOf<typeof inputFields>>("How to read.", INPUT_OPTIONS, INPUT_HELP, inputFields)),
  ...stageFields,
  columnMapping: onlyIn(1, optional(list("The long form: steps, which come before let and columns.", step, 1))),
  outputs: onlyIn(
    2,
    optional(
      dictionary("Further stages that read the first stage's rows. Each is an output of that name.", reference<object>("stage")),
    ),
  ),
  tests: optional(
    list(
      "Examples that csvmap test checks.",
      object("A test, with either output or error.", {
        name: text("What it shows."),
        input: text("CSV text."),
        output: optional(text("The CSV text expected.")),
        error: optional(text("The code of the error expected, or a part of its message.")),
        group: optional(text("The column group to check."), "default"),
        params: onlyIn(2, optional(dictionary("The parameters' values.", text("A value.")))),
        lookups: onlyIn(2, optional(dictionary("Tables to use, by their names.", text("CSV text.")))),
      }),
    ),
  ),
});

export type MappingSpec = TypeOf<typeof mapping>;
export type StageSpec = TypeOf<typeof stage>;
export type ItemSpec = TypeOf<typeof item>;
export type StepSpec = TypeOf<typeof step>;
export type EntrySpec = TypeOf<typeof entry>;
export type TestSpec = NonNullable<MappingSpec["tests"]>[number];

/** The mapping with every short spelling spelt out. The loader does that first, so this is what it validates. */
export const MAPPING_SCHEMA: JsonSchema & { $schema: string; title: string } = {
  $schema: "http://json-schema.org/draft-07/schema#",
  title: "csvmap mapping",
  ...mapping.json,
  patternProperties: {
    "^(x-|\\$schema$)": { description: "Ignored. A key that starts with x- can hold anchors for shared chains." },
  },
  definitions: {
    transformer: variants("A transformer.", TRANSFORMER_SHAPES).json,
    condition: conditionDefinition.json,
    stage: stage.json,
  },
};
