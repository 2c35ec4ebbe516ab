import type { ErrorObject } from "ajv";
import { show } from "../../runtime/base/show.js";
import { didYouMean, nearest } from "../../runtime/base/suggest.js";
import { MAPPING_SCHEMA, type MappingSpec } from "../../schema/mapping.js";
import type { JsonSchema } from "../../schema/shape.js";
import { MAIN_KEYS, type TransformerType } from "../../schema/transformers.js";
import { type Reporter, type Span, TOP } from "../diagnostics/reporter.js";
import { NEEDS_VERSION_2, type Reading, spanIn } from "./converter.js";
import { isFormula } from "./formulas.js";
import { conditionKeyMeant, stepKeyMeant, topKeyMeant, transformerMeant } from "./lookalikes.js";
import type { Places } from "./places.js";
import {
  CONDITION_SCHEMA,
  dereference,
  ENTRY_SCHEMA,
  INVALID,
  keysIn,
  propertyOf,
  STEP_SCHEMA,
  TRANSFORMER_SCHEMA,
  typesOf,
  variantOf,
} from "./schema-walk.js";
import { schemaErrors } from "./validator.built.js";

type Container = Record<string, unknown>;

/** One step on the way from the top of the mapping to a value. */
interface Stop {
  readonly parent: Container;
  readonly key: string;
  readonly value: unknown;
  readonly general: JsonSchema | undefined;
  readonly schema: JsonSchema | undefined;
}

function walk(root: unknown, pointer: string): Stop[] {
  const stops: Stop[] = [{ parent: {}, key: "", value: root, general: MAPPING_SCHEMA, schema: MAPPING_SCHEMA }];
  for (const escaped of pointer.split("/").slice(1)) {
    const key = escaped.replaceAll("~1", "/").replaceAll("~0", "~");
    const above = stops.at(-1)!;
    const parent = above.value as Container;
    const general = Array.isArray(parent) ? dereference(above.schema?.items) : propertyOf(above.schema, key);
    stops.push({
      parent,
      key,
      value: parent[key],
      general,
      schema: variantOf(general, (parent[key] as Container | null)?.["type"]),
    });
  }
  return stops;
}

function nameOf(stops: readonly Stop[]): string {
  const { parent, key, value, general, schema } = stops.at(-1)!;
  if (stops.length === 1) return "the mapping";
  if (schema !== general) return String((value as Container)["type"]);
  if (general === TRANSFORMER_SCHEMA || general === STEP_SCHEMA) return general === STEP_SCHEMA ? "a step" : "a transformer";
  return Array.isArray(parent) ? `an item of ${stops.at(-2)!.key}` : key;
}

function describeValue(value: unknown): string {
  return value === null ? "empty" : Array.isArray(value) ? "a list" : typeof value === "object" ? "a map" : show(String(value));
}

const TYPE_WORDS: Readonly<Record<string, string>> = {
  object: "a map",
  array: "a list",
  integer: "a whole number",
  string: "text",
  boolean: "true or false",
};

function describeTypes(types: readonly string[]): string {
  return types
    .filter((type) => type in TYPE_WORDS && !(type === "boolean" && types.includes("string")))
    .map((type) => TYPE_WORDS[type])
    .join(" or ");
}

const hasKey = (schema: JsonSchema, key: string): boolean => (schema.allOf ?? []).some((variant) => propertyOf(variant.then, key));

class Validation {
  private readonly root: unknown;
  private readonly reporter: Reporter;
  private readonly places: Places;
  private readonly compat: boolean;
  private readonly start: number;
  private readonly version: number;
  /** By a map's path: the keys that its misspelt ones were taken for. */
  private readonly meant = new Set<string>();

  constructor(root: unknown, { reporter, places, compat, start }: Reading) {
    this.start = start;
    this.version = Object(root).version === 2 ? 2 : 1;
    this.root = root;
    this.reporter = reporter;
    this.places = places;
    this.compat = compat;
  }

  run(): void {
    const errors = schemaErrors(this.root)
      .filter(({ keyword }) => keyword !== "if")
      .map((error) => ({ error, stops: walk(this.root, error.instancePath) }))
      .filter(({ stops }) => !stops.some(({ value }) => value === INVALID));
    const [unknownKeys, others] = [true, false].map((wanted) =>
      errors.filter(({ error }) => (error.keyword === "additionalProperties") === wanted),
    );
    for (const { error, stops } of unknownKeys!) this.reportUnknownKey(error, stops);
    for (const { error, stops } of others!) this.report(error, stops);
    for (const { stops } of others!) setAside(stops);
  }

  private spanOf(stops: readonly Stop[]): Span {
    const { parent, key } = stops.at(-1)!;
    return stops.length === 1 ? spanIn(this.start) : this.places.of(parent, Array.isArray(parent) ? Number(key) : key);
  }

  private reportUnknownKey({ instancePath, params }: ErrorObject, stops: readonly Stop[]): void {
    const key = String(params["additionalProperty"]);
    const { value, general, schema } = stops.at(-1)!;
    const map = value as Container;
    const known = keysIn(schema, this.version);
    const meant = keyMeant(key, general);
    const [near] = meant
      ? known.filter((name) => meant === `write ${name}`)
      : nearest(
          key,
          known.filter((name) => !(name in map)),
        );
    let hint = near ? `did you mean ${show(near)}?` : `its keys are ${known.join(", ")}`;
    if (meant) hint = meant;
    else if (!near && map[key] === null) hint = "YAML splits text at a comma inside braces, so put such text in quotes";
    else if (known.length === 0 || (known.length === 1 && known[0] === "type")) hint = "it has no keys";
    else if (!near && map["type"] === "lookup") hint += "; a table in the mapping goes under values";
    else if (!near && general === STEP_SCHEMA && hasKey(TRANSFORMER_SCHEMA, key))
      hint = `${key} belongs to a transformer, in the list under valueTransformers`;
    else if (!near && general !== STEP_SCHEMA && hasKey(STEP_SCHEMA, key) && key !== "valueTransformers")
      hint = `${key} belongs to a step; check its indentation`;
    this.reporter.report(
      "unknown-key",
      this.places.ofKey(map, key),
      { owner: nameOf(stops), name: show(key) },
      { hint, severity: this.compat ? "warning" : "error" },
    );
    if (near && !this.compat) this.meant.add(`${instancePath}/${near}`);
    if (near === "toCol" && !this.compat) map[near] = String(map[key]);
    delete map[key];
  }

  private report({ keyword, instancePath, params }: ErrorObject, stops: readonly Stop[]): void {
    const { reporter } = this;
    const { key, value, schema } = stops.at(-1)!;
    const [span, what, found] = [this.spanOf(stops), nameOf(stops), describeValue(value)];
    const owner = stops.at(-2)?.general;
    if (keyword === "required") this.reportMissingKey(String(params["missingProperty"]), instancePath, stops);
    else if (keyword === "type")
      reporter.report("wrong-shape", span, { what, wanted: describeTypes(typesOf(schema)), found }, { hint: shapeHint(stops) });
    else if (keyword === "enum" && key === "type" && owner?.allOf) {
      const [kind, other, move] =
        owner === STEP_SCHEMA
          ? ["step", TRANSFORMER_SCHEMA, "a transformer; put it under a step's valueTransformers"]
          : ["transformer", STEP_SCHEMA, "a step; put it directly under columnMapping"];
      const types = schema!.enum!.filter((type) => (variantOf(owner, type)!.onlyIn ?? this.version) === this.version);
      const meant = isFormula(String(value)) ? NEEDS_VERSION_2 : transformerMeant(String(value));
      const hint =
        variantOf(other, value) !== other
          ? `${String(value)} is ${move}`
          : ((owner === TRANSFORMER_SCHEMA ? meant : undefined) ??
            didYouMean(String(value), types) ??
            `the types are ${types.join(", ")}`);
      reporter.report("unknown-type", span, { kind, name: found }, { hint });
    } else if (keyword === "enum")
      reporter.report(
        "bad-value",
        span,
        { cause: `${what} must be ${schema!.enum!.join(" or ")}, not ${found}` },
        { hint: didYouMean(String(value), schema!.enum!) },
      );
    else if (keyword === "minimum" || keyword === "maximum")
      reporter.report("bad-value", span, {
        cause: `${what} must be at ${keyword === "minimum" ? "least" : "most"} ${params["limit"]}`,
      });
    else reporter.report("bad-value", span, { cause: `${what} must not be empty` });
  }

  private reportMissingKey(key: string, pointer: string, stops: readonly Stop[]): void {
    const { value, general, schema } = stops.at(-1)!;
    const map = value as Container;
    if (this.meant.has(`${pointer}/${key}`)) return;
    const hint =
      key === "type" && general?.allOf
        ? typeHint(map, general)
        : `${key}: ${propertyOf(schema, key)?.description ?? "a condition"}`;
    this.reporter.report("missing-key", this.places.of(map, "type"), { owner: nameOf(stops), keys: key }, { hint });
  }
}

function keyMeant(key: string, owner: JsonSchema | undefined): string | undefined {
  if (owner === STEP_SCHEMA) return stepKeyMeant(key);
  if (owner === CONDITION_SCHEMA) return conditionKeyMeant(key);
  return owner === MAPPING_SCHEMA ? topKeyMeant(key) : undefined;
}

function typeHint(map: Container, general: JsonSchema): string | undefined {
  const keys = Object.keys(map);
  const misspelt = keys.find((key) => nearest(key, ["type"]).length > 0);
  if (misspelt !== undefined) return `write it as type: ${String(map[misspelt])}`;
  const [type, ...others] = keys.filter((key) => variantOf(general, key) !== general);
  if (type === undefined) return keys.map(transformerMeant).find(Boolean);
  if (general === STEP_SCHEMA) return `write it as type: ${type}`;
  if (keys.some((key) => map[key] === null && variantOf(general, key) === general))
    return "YAML splits text at a comma inside braces or brackets, so put such text in quotes";
  if (others.length > 0) return `give each transformer an item of its own, as in [${[type, ...others].join(", ")}]`;
  const inner = [MAIN_KEYS[type as TransformerType] ?? [], ...keys.filter((key) => key !== type)].flat();
  return `put the keys inside the transformer, as in ${type}: { ${inner.map((key) => `${key}: …`).join(", ")} }`;
}

function shapeHint(stops: readonly Stop[]): string | undefined {
  const { key, value, general, schema } = stops.at(-1)!;
  if (schema?.additionalProperties === ENTRY_SCHEMA) return "give each column its source, as in { sku: Article, name: name }";
  if (general === CONDITION_SCHEMA && typeof value === "string") return `if it is a formula, ${NEEDS_VERSION_2}`;
  if ((key === "add" || key === "multiply") && typeof value === "object") return "for arithmetic on another column, use formula";
  if (typesOf(schema).includes("array") && !typesOf(schema).includes("string"))
    return "start each item with a dash, or put the items in [brackets]";
  if (general?.allOf && typeof value === "string") return `write it as { type: ${value} }`;
  return typesOf(schema).includes("string") && typeof value === "object" && value
    ? "put text that starts with { or [ in quotes"
    : undefined;
}

/** Takes out the smallest piece that leaves the rest fit for analysis. */
function setAside(stops: readonly Stop[]): void {
  const inner = stops.findLast(({ general }) => general === TRANSFORMER_SCHEMA || general === CONDITION_SCHEMA);
  const [, section, step, field] = stops;
  if (inner) inner.parent[inner.key] = INVALID;
  else if (step?.general === STEP_SCHEMA) {
    if (typeof step.value !== "object" || step.value === null || Array.isArray(step.value))
      step.parent[step.key] = { type: "removeColumns", cols: [] };
    const map = step.parent[step.key] as Container;
    if (field) delete map[field.key];
    map["type"] ??= "toCol" in map ? "transformColumn" : "removeColumns";
    // An unknown type's other keys were never checked.
    if (step.schema === STEP_SCHEMA)
      for (const key of Object.keys(map)) if (key !== "type" && !(key === "toCol" && typeof map[key] === "string")) delete map[key];
    if (map["type"] === "removeColumns") map["cols"] ??= [];
    else if (map["type"] !== "copyFromOriginal") map["toCol"] ??= "";
  } else if (section) delete section.parent[section.key];
}

/** Reports each mistake once. What it returns is fit for analysis, but for compiling only if nothing was reported. */
export function validateMapping(root: unknown, reading: Reading): MappingSpec | undefined {
  new Validation(root, reading).run();
  return typeof root === "object" && root !== null && !Array.isArray(root) ? root : undefined;
}

export function hasColumns(
  { version, columnMapping, columns, copy, then, outputs, layout }: MappingSpec,
  reporter: Reporter,
): boolean {
  if (Array.isArray(columnMapping) || Object.keys(columns ?? {}).length > 0 || copy || then || outputs || layout?.row) return true;
  const keys = version === 2 ? "columns or copy" : "columns or columnMapping";
  const hint = "list the output's columns, as in columns: { sku: Article }";
  if (!reporter.hasErrors) reporter.report("missing-key", TOP, { owner: "the mapping", keys }, { hint });
  return false;
}
