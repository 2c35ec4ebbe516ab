// The schema for editors, which see the mapping as it is written: with the short form.

import { MAPPING_SCHEMA } from "./mapping.js";
import { type JsonSchema, text, when } from "./shape.js";
import { MAIN_KEYS, TRANSFORMER_SHAPES, type TransformerType } from "./transformers.js";

const TRANSFORMER = { $ref: "#/definitions/transformer" };
const { transformer: longForm, condition } = MAPPING_SCHEMA.definitions as Record<"transformer" | "condition", JsonSchema>;
const TYPES = Object.keys(TRANSFORMER_SHAPES) as TransformerType[];

/** yaml-language-server reads the keys `true` and `false` as booleans, which only a pattern matches. */
function withBooleanKeys(schema: JsonSchema): JsonSchema {
  const words = schema.properties?.["true"];
  return words ? { ...schema, patternProperties: { "^(true|false)$": { type: "array", items: words.items! } } } : schema;
}

const keysOf = (type: TransformerType): JsonSchema => withBooleanKeys(TRANSFORMER_SHAPES[type].json);
const needsNoKey = (type: TransformerType): boolean => !keysOf(type).required && type !== "lookup";

/** What may follow `type:` in the short form: its keys, its main key's value, or nothing. */
function afterName(type: TransformerType): JsonSchema {
  const keys = keysOf(type);
  const mainKey = MAIN_KEYS[type];
  const bare = mainKey === undefined ? [] : [keys.properties![mainKey]!];
  return { description: keys.description!, anyOf: [keys, ...bare, ...(needsNoKey(type) ? [{ type: "null" }] : [])] };
}

const plainTypes = TYPES.filter(needsNoKey);
const byName: JsonSchema = {
  type: "string",
  enum: plainTypes,
  enumDescriptions: plainTypes.map((type) => keysOf(type).description!),
  // A hover begins with the first description that applies.
  allOf: plainTypes.map((type) => when({ const: type }, { description: keysOf(type).description! })),
};
const shortForm: JsonSchema = {
  type: "object",
  properties: Object.fromEntries(TYPES.map((type) => [type, afterName(type)])),
  additionalProperties: false,
  minProperties: 1,
  maxProperties: 1,
};
const asMap = [{ $ref: "#/definitions/shortTransformer" }, { $ref: "#/definitions/longTransformer" }];

const columnName = text("The column to start from.").json;
const entry = {
  description: "A column's name, one transformer, or a list of a name and transformers.",
  anyOf: [
    columnName,
    ...asMap,
    { type: "array", minItems: 1, items: [{ anyOf: [columnName, ...asMap] }], additionalItems: TRANSFORMER },
  ],
};

const { properties } = MAPPING_SCHEMA;

export const PUBLISHED_SCHEMA: object = {
  ...MAPPING_SCHEMA,
  properties: {
    ...properties,
    let: { ...properties!["let"], additionalProperties: entry },
    columns: { ...properties!["columns"], additionalProperties: entry },
  },
  anyOf: [{ required: ["columns"] }, { required: ["columnMapping"] }],
  definitions: {
    transformer: { anyOf: [byName, ...asMap] },
    shortTransformer: shortForm,
    longTransformer: { ...longForm, allOf: longForm.allOf!.map((variant) => when(variant.if, withBooleanKeys(variant.then))) },
    condition,
  },
};
