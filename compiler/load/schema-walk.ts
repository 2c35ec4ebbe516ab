import { MAPPING_SCHEMA } from "../../schema/mapping.js";
import type { JsonSchema } from "../../schema/shape.js";

export function dereference(schema: JsonSchema | undefined): JsonSchema | undefined {
  return schema?.$ref ? MAPPING_SCHEMA.definitions![schema.$ref.split("/").at(-1)!] : schema;
}

/** The schema that describes a map's keys, given the map's `type`. */
export function variantOf(schema: JsonSchema | undefined, type: unknown): JsonSchema | undefined {
  return schema?.allOf?.find((variant) => variant.if.properties?.["type"]?.const === type)?.then ?? schema;
}

export function propertyOf(schema: JsonSchema | undefined, key: string): JsonSchema | undefined {
  const isNamed = schema?.properties !== undefined && Object.hasOwn(schema.properties, key);
  return dereference(isNamed ? schema.properties[key] : schema?.additionalProperties || undefined);
}

export function typesOf(schema: JsonSchema | undefined): readonly string[] {
  return [schema?.type ?? []].flat();
}

export const TRANSFORMER_SCHEMA = MAPPING_SCHEMA.definitions!["transformer"]!;
export const CONDITION_SCHEMA = MAPPING_SCHEMA.definitions!["condition"]!;
export const ENTRY_SCHEMA = propertyOf(MAPPING_SCHEMA.properties!["columns"], "")!;
/** Here `NULL` without quotes can only be the word. */
export const NULL_WORD_SCHEMA = propertyOf(MAPPING_SCHEMA.properties!["input"], "nullValues")!.items!;
export const STEP_SCHEMA = MAPPING_SCHEMA.properties!["columnMapping"]!.items!;

/** Stands in for a transformer or condition with a mistake, so that the rest can still be analysed. */
export const INVALID = { type: "" };

/** In this list, a list is one alternative. In any other list of transformers, its items take its place. */
export const ALTERNATIVES_SCHEMA = propertyOf(variantOf(TRANSFORMER_SCHEMA, "fallback"), "valueTransformers")!;

/** The keys that this version of the language has. */
export function keysIn(schema: JsonSchema | undefined, version: number): string[] {
  return Object.entries(schema?.properties ?? {}).flatMap(([key, { onlyIn = version }]) => (onlyIn === version ? key : []));
}
