import { INPUT_HELP, OUTPUT_HELP } from "../runtime/options/help.js";
import { INPUT_OPTIONS, type OptionKind, type OptionSpec, OUTPUT_OPTIONS } from "../runtime/options/table.js";
import type { InputOptions, OutputOptions } from "../runtime/public-types.js";
import { condition, conditionDefinition } from "./condition.js";
import {
  choice,
  flag,
  integer,
  type JsonSchema,
  list,
  object,
  optional,
  type Shape,
  shape,
  type TypeOf,
  text,
  variants,
} from "./shape.js";
import { chain, TRANSFORMER_SHAPES } from "./transformers.js";

export const DEFAULT_PRIORITIES = { copyFromOriginal: 1000, removeColumns: 1500, transformColumn: 2000, addColumn: 3000 };

const names = (description: string): Shape<readonly string[]> => list(description, text("A column's name."));
const priority = (type: keyof typeof DEFAULT_PRIORITIES): Shape<number, true> =>
  optional(integer("Steps are evaluated from the lowest priority up. 0 means the default."), DEFAULT_PRIORITIES[type]);
const groups = optional(list("The outputs that the step belongs to. virtual is never written.", text("A group's name.")), [
  "default",
]);
const columnFields = {
  fromCol: optional(text("The column to start from. Without it the value starts absent.")),
  toCol: text("The column to write."),
  valueTransformers: optional(chain),
  groups,
};

const step = variants("A step. Its place in the list orders its columns.", {
  copyFromOriginal: object("Copies input columns, in the input's order.", {
    includeCols: optional(names("Copy only these.")),
    excludeCols: optional(names("Do not copy these.")),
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

function optionShape(kind: OptionKind, description: string): Shape<unknown> {
  if (typeof kind !== "string") return choice(description, kind);
  if (kind === "size") return shape({ description, type: ["string", "integer"] });
  return kind === "switch"
    ? flag(description)
    : kind === "count"
      ? integer(description, 0)
      : kind === "names"
        ? names(description)
        : text(description);
}

function options<Options>(description: string, table: Record<string, OptionSpec>, help: Record<string, string>): Shape<Options> {
  const fields = Object.entries(table).map(([key, spec]) => [key, optional(optionShape(spec.kind, `${help[key]}.`), spec.default)]);
  return shape(object(description, Object.fromEntries(fields)).json);
}

const mapping = object("A csvmap mapping.", {
  description: optional(text("What the mapping is for. A compiled mapper shows it in its help.")),
  input: optional(options<InputOptions>("How to read.", INPUT_OPTIONS, INPUT_HELP)),
  output: optional(options<OutputOptions>("How to write.", OUTPUT_OPTIONS, OUTPUT_HELP)),
  filter: optional(condition),
  groupColumn: optional(
    object("Gathers neighbouring rows into row groups.", {
      col: text("The column to compare with the row before."),
      type: choice(
        "A group lasts while the value stays the same (constant), or while its integer does not fall (asc) or rise (desc).",
        ["constant", "asc", "desc"],
      ),
    }),
  ),
  columnMapping: list("The steps.", step, 1),
  tests: optional(
    list(
      "Examples that csvmap test checks.",
      object("A test, with either output or error.", {
        name: text("What it shows."),
        input: text("CSV text."),
        output: optional(text("The CSV text expected.")),
        error: optional(text("The code of the error expected, or a part of its message.")),
        group: optional(text("The column group to check."), "default"),
      }),
    ),
  ),
});

export type MappingSpec = TypeOf<typeof mapping>;
export type StepSpec = TypeOf<typeof step>;
export type TestSpec = NonNullable<MappingSpec["tests"]>[number];

export const MAPPING_SCHEMA: JsonSchema & { $schema: string; title: string } = {
  $schema: "http://json-schema.org/draft-07/schema#",
  title: "csvmap mapping",
  ...mapping.json,
  patternProperties: {
    "^(x-|\\$schema$)": { description: "Ignored. A key that starts with x- can hold anchors for shared chains." },
  },
  definitions: { transformer: variants("A transformer.", TRANSFORMER_SHAPES).json, condition: conditionDefinition.json },
};
