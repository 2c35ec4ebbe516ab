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
  return schema?.properties && Object.hasOwn(schema.properties, key) ? dereference(schema.properties[key]) : undefined;
}

export function typesOf(schema: JsonSchema | undefined): readonly string[] {
  return [schema?.type ?? []].flat();
}

export const TRANSFORMER_SCHEMA = MAPPING_SCHEMA.definitions!["transformer"]!;
export const CONDITION_SCHEMA = MAPPING_SCHEMA.definitions!["condition"]!;
export const STEP_SCHEMA = MAPPING_SCHEMA.properties!["columnMapping"]!.items!;
