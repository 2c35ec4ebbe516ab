import {
  type Alias,
  type Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  type Node,
  parseDocument,
  type Scalar,
  visit,
  type YAMLMap,
} from "yaml";
import { show } from "../../runtime/base/show.js";
import { MAPPING_SCHEMA } from "../../schema/mapping.js";
import type { JsonSchema } from "../../schema/shape.js";
import { TRANSFORMER_SHAPES, type TransformerType } from "../../schema/transformers.js";
import { type Reporter, type Span, TOP } from "../diagnostics/reporter.js";
import type { Places } from "./places.js";
import {
  dereference,
  ENTRY_SCHEMA,
  INVALID,
  NULL_WORD_SCHEMA,
  propertyOf,
  TRANSFORMER_SCHEMA,
  typesOf,
  variantOf,
} from "./schema-walk.js";
import { keyText, spellEntry, spellTransformer } from "./short-form.js";
import { findTodos } from "./todos.js";

const DEEPEST = 64;
const MOST_ALIASED_VALUES = 250_000;
/** Long text counts as one value for each this many characters. */
const CHARACTERS_PER_VALUE = 32;

/** Ends the conversion, once its cause has been reported. */
class Stopped {}

const spanOf = (node: unknown, fallback: Span = TOP): Span =>
  isNode(node) && node.range ? { start: node.range[0], end: node.range[1] } : fallback;

/** Turns YAML nodes into plain values. The schema says which scalars are text, and those keep their spelling. */
class Converter {
  private readonly reporter: Reporter;
  private readonly places: Places;
  private readonly compat: boolean;
  private readonly targets = new Map<Alias, Node | undefined>();
  private aliasedValues = 0;

  constructor(document: Document, reporter: Reporter, places: Places, compat: boolean) {
    this.reporter = reporter;
    this.places = places;
    this.compat = compat;
    const anchors = new Map<string, Node>();
    visit(document, {
      Node: (_key, node, path) => {
        // The path also holds the document, and a pair for each map.
        if (path.length > DEEPEST && path.filter((step) => isMap(step) || isSeq(step)).length > DEEPEST)
          this.refuse(node, `is more than ${DEEPEST} levels deep`);
        if (isAlias(node)) this.targets.set(node, anchors.get(node.source));
        else if (node.anchor) anchors.set(node.anchor, node);
      },
    });
  }

  convert(given: unknown, schema: JsonSchema | undefined, depth: number, isAliased: boolean): unknown {
    const written = this.follow(given, depth);
    const node = schema === TRANSFORMER_SCHEMA ? spellTransformer(written, (inner) => this.follow(inner, depth)) : written;
    if (node === undefined && isMap(written)) return this.refuseBareValue(written);
    const aliased = isAliased || isAlias(given);
    if (aliased) this.spend(given, 1 + (isScalar(node) ? String(node.value).length / CHARACTERS_PER_VALUE : 0));
    if (isMap(node)) return this.convertMap(node, schema, depth, aliased);
    if (!isSeq(node)) return isScalar(node) ? this.convertScalar(node, schema) : null;
    for (const item of node.items) this.checkNull(item, dereference(schema?.items));
    const items = node.items.map((item) => this.convert(item, dereference(schema?.items), depth + 1, aliased));
    const { values } = this.places.add(items, spanOf(node));
    for (const [index, item] of node.items.entries()) values.set(index, spanOf(item));
    return items;
  }

  private convertMap(node: YAMLMap, general: JsonSchema | undefined, depth: number, isAliased: boolean): object {
    const entries = this.entriesOf(node, depth);
    const type = this.follow(entries.get("type")?.value, depth);
    const schema = variantOf(general, isScalar(type) ? type.value : undefined);
    const map: Record<string, unknown> = Object.create(null);
    const { keys, values } = this.places.add(map, spanOf(node));
    for (const [name, { key, value, isMerged }] of entries) {
      if (depth === 0 && name.startsWith("x-")) continue;
      const property = propertyOf(schema, name);
      if (property !== ENTRY_SCHEMA) this.checkNull(value, property);
      if (value === null && property === schema?.additionalProperties) this.warnOfSplitText(key);
      const spelt = property === ENTRY_SCHEMA ? this.entry(key, value, depth) : value;
      const converted = this.convert(spelt, property, depth + 1, isAliased || isMerged || isAlias(value));
      keys.set(name, spanOf(key));
      values.set(name, spanOf(value, spanOf(key)));
      // A known key with nothing after it counts as not given, unless it can mean an absent value.
      if (converted !== null || !property || typesOf(property).includes("null")) map[name] = converted;
    }
    return map;
  }

  private entry(key: unknown, value: unknown, depth: number): unknown {
    const spelt = spellEntry(key, this.follow(value, depth), (inner) => this.follow(inner, depth));
    if (spelt) return spelt;
    const name = keyText(key);
    const hint = `to copy a column, name it, as in ${name}: ${name}; for an empty one, write ${name}: { constant: "" }`;
    this.reporter.report("missing-key", spanOf(key), { owner: `the column ${show(name)}`, keys: "a source" }, { hint });
    return null;
  }

  private refuseBareValue({ items: [pair] }: YAMLMap): object {
    const type = keyText(pair!.key) as TransformerType;
    const keys = Object.keys(TRANSFORMER_SHAPES[type].json.properties ?? {});
    const hint = keys.length > 0 ? `its keys are ${keys.join(", ")}` : `it has no keys, so write just ${type}`;
    const found = isSeq(pair!.value) ? "a list" : show(keyText(pair!.value));
    this.reporter.report(
      "wrong-shape",
      spanOf(pair!.value),
      { what: `what follows ${type}`, wanted: "a map of its keys", found },
      { hint },
    );
    return INVALID;
  }

  /** In `{ x: Smith, John }`, the second half of the text becomes a key. */
  private warnOfSplitText(key: unknown): void {
    const hint = "if it is part of the text before the comma, put that text in quotes";
    this.reporter.report("read-as-null", spanOf(key), { text: keyText(key), meaning: "a key" }, { hint });
  }

  /** YAML takes some likely text for null. */
  private checkNull(node: unknown, schema: JsonSchema | undefined): void {
    if (!isScalar(node) || node.value !== null || schema === NULL_WORD_SCHEMA || !typesOf(schema).includes("string")) return;
    const span = spanOf(node);
    const mayBeAbsent = typesOf(schema).includes("null");
    const warn = (text: string, meaning: string): void =>
      this.reporter.report("read-as-null", span, { text, meaning }, { hint: `if it is text, quote it: "${text}"` });
    const rest = this.reporter.lineFrom(span.start);
    const comment = /^[ \t]*(#\S+)/.exec(rest)?.[1];
    if (node.source) {
      if (node.source !== "null" && !(node.source === "~" && mayBeAbsent)) warn(node.source, "null");
    } else if (comment) warn(comment, "a comment");
    else if (!mayBeAbsent && /^[ \t]*,/.test(rest)) warn(",", "the end of the entry");
  }

  /** A map's own entries, and then those merged in with `<<`. */
  private entriesOf(node: YAMLMap, depth: number): Map<string, { key: unknown; value: unknown; isMerged: boolean }> {
    const entries: ReturnType<Converter["entriesOf"]> = new Map();
    const merged: unknown[] = [];
    for (const { key, value } of node.items) {
      const name = this.follow(key, depth);
      const source = this.follow(value, depth);
      if (isScalar(name) && name.source === "<<" && name.type === "PLAIN") merged.push(...(isSeq(source) ? source.items : [value]));
      else entries.set(keyText(name), { key, value, isMerged: false });
    }
    for (const given of merged) {
      const source = this.follow(given, depth + 1);
      if (!isMap(source)) this.stop(given, "<< must be followed by a map, or a list of maps");
      this.spend(given, 1 + source.items.length);
      for (const [name, entry] of this.entriesOf(source, depth + 1))
        if (!entries.has(name)) entries.set(name, { ...entry, isMerged: true });
    }
    return entries;
  }

  private convertScalar(node: Scalar, schema: JsonSchema | undefined): unknown {
    const { value, source = String(value) } = node;
    const types = typesOf(schema);
    if (value === null) return schema === NULL_WORD_SCHEMA ? source : null;
    if (typeof value === "string") {
      if (/\p{Cs}/u.test(value)) this.stop(node, "the text holds half of a surrogate pair");
      return this.compat && schema?.type === "integer" && /^-?\d+$/.test(value) ? Number(value) : value;
    }
    if (typeof value !== "number" && typeof value !== "boolean") return source;
    if (!types.includes("string") || (types.includes("integer") && Number.isInteger(value) && String(value) === source))
      return value;
    if (!this.compat) return source;
    return value === true ? "1" : value === false ? "" : String(value);
  }

  private follow(node: unknown, depth: number): unknown {
    if (depth > DEEPEST) this.refuse(node, `is more than ${DEEPEST} levels deep`);
    if (!isAlias(node)) return node;
    return (
      this.targets.get(node) ?? this.stop(node, `the alias *${node.source} has no anchor above it; quote text that starts with *`)
    );
  }

  private spend(node: unknown, values: number): void {
    this.aliasedValues += values;
    if (this.aliasedValues > MOST_ALIASED_VALUES) this.refuse(node, "grows too large when its aliases are expanded");
  }

  private refuse(node: unknown, excess: string): never {
    this.reporter.report("mapping-too-large", spanOf(node), { excess });
    throw new Stopped();
  }

  private stop(node: unknown, cause: string): never {
    this.reporter.report("bad-yaml", spanOf(node), { cause });
    throw new Stopped();
  }
}

const YAML_HINTS: Readonly<Record<string, string>> = {
  BAD_DQ_ESCAPE: "put a regular expression in single quotes, where a backslash is plain text",

  TAB_AS_INDENT: "indent with spaces",
  BLOCK_AS_IMPLICIT_KEY: "check the indentation, and quote text that holds a colon",
};

/** A column's name in braces, in text without quotes. */
const BARE_BRACES = /:\s+[^"'{\n]*\{[^:{}\n]*\}/;

function yamlHint(code: string, line: string): string | undefined {
  return BARE_BRACES.test(line) ? "YAML takes braces for a map, so put the text in quotes" : YAML_HINTS[code];
}

/** Keys are text, so `01` and `1` differ. */
function isSameKey(one: unknown, other: unknown): boolean {
  return isScalar(one) && isScalar(other) && keyText(one) === keyText(other);
}

/** Nothing if the text cannot be read as YAML, which is then reported. */
export function parseMapping(text: string, reporter: Reporter, places: Places, compat: boolean): unknown {
  const tooDeep = (): undefined =>
    void reporter.report("mapping-too-large", TOP, { excess: `is more than ${DEEPEST} levels deep` });
  try {
    const document = parseDocument(text, { prettyErrors: false, merge: false, uniqueKeys: isSameKey });
    for (const { code, pos } of document.warnings) {
      if (code === "TAG_RESOLVE_FAILED")
        reporter.report("unknown-tag", { start: pos[0], end: pos[1] }, { tag: text.slice(...pos) });
    }
    if (document.errors.some(({ code }) => code === "RESOURCE_EXHAUSTION")) return tooDeep();
    if (!compat) for (const span of findTodos(text)) reporter.report("todo-left", span, {});
    // After a mistake in the structure, what the parser says is mostly its echo.
    const broken = document.errors.findIndex(({ code }) => code !== "DUPLICATE_KEY" && code !== "BAD_DQ_ESCAPE");
    const lines = new Set<number>();
    for (const { code, message, pos } of document.errors.slice(0, broken < 0 ? undefined : broken + 1)) {
      const { line, column } = reporter.position(pos[0]);
      const cause = code === "MULTIPLE_DOCS" ? "a mapping file holds one document, and here a second begins" : message;
      if (!lines.has(line))
        reporter.report(
          "bad-yaml",
          { start: pos[0], end: pos[1] },
          { cause },
          { hint: yamlHint(code, reporter.lineFrom(pos[0] - column + 1)) },
        );
      lines.add(line);
    }
    return broken < 0
      ? new Converter(document, reporter, places, compat).convert(document.contents, MAPPING_SCHEMA, 0, false)
      : undefined;
  } catch (error) {
    if (error instanceof RangeError) return tooDeep();
    if (error instanceof Stopped) return undefined;
    throw error;
  }
}
