// The schema for editors, which see the mapping as it is written: with the short form.

import { MAPPING_SCHEMA } from "./mapping.js";
import { type JsonSchema, text, when } from "./shape.js";
import { MAIN_KEYS, TRANSFORMER_SHAPES, type TransformerType } from "./transformers.js";

const TRANSFORMER = { $ref: "#/definitions/transformer" };
const {
  transformer: longForm,
  condition,
  stage,
} = MAPPING_SCHEMA.definitions as Record<"transformer" | "condition" | "stage", JsonSchema>;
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

const formula: JsonSchema = { type: "string", pattern: "^=\\s", description: "A formula, in version 2." };
const nested: JsonSchema = { type: "array", items: TRANSFORMER };
const columnName = text("The column to start from, or in version 2 a formula after = and a space.").json;
const entry = {
  description: "A column's name, one transformer, or a list of a name and transformers.",
  anyOf: [
    columnName,
    ...asMap,
    { type: "array", minItems: 1, items: [{ anyOf: [columnName, ...asMap, nested] }], additionalItems: TRANSFORMER },
  ],
};

const { properties } = MAPPING_SCHEMA;

/** Refuses the keys of the other version. */
function keysOfVersion(version: 1 | 2): JsonSchema {
  const others = Object.keys(properties!).filter((key) => (properties![key]!.onlyIn ?? version) !== version);
  return { properties: Object.fromEntries(others.map((key) => [key, { not: {} }])) };
}

const isVersion2: JsonSchema = { properties: { version: { const: 2 } }, required: ["version"] };

const schema = {
  ...MAPPING_SCHEMA,
  // A mapping of version 2 may be a base for others, and so needs no columns of its own.
  allOf: [when(isVersion2, keysOfVersion(2)), when({ not: isVersion2 }, keysOfVersion(1))],
  anyOf: [{ required: ["columns"] }, { required: ["columnMapping"] }, isVersion2],
  definitions: {
    transformer: { anyOf: [byName, ...asMap, formula, nested] },
    shortTransformer: shortForm,
    longTransformer: { ...longForm, allOf: longForm.allOf!.map((variant) => when(variant.if, withBooleanKeys(variant.then))) },
    condition: { ...condition, type: ["object", "string", "boolean"] },
    stage,
    entry,
  },
};

/** Leaves out the keywords that only the loader knows, and has each entry as it is written. */
function forEditors(key: string, value: unknown): unknown {
  if (key === "onlyIn" || key === "takesFormula") return undefined;
  return value === properties!["columns"]!.additionalProperties ? { $ref: "#/definitions/entry" } : value;
}

export const PUBLISHED_SCHEMA: object = JSON.parse(JSON.stringify(schema, forEditors));
