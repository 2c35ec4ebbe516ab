import {
  type Alias,
  type Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  type Node,
  type Scalar,
  visit,
  type YAMLMap,
} from "yaml";
import { show } from "../../runtime/base/show.js";
import type { JsonSchema } from "../../schema/shape.js";
import { TRANSFORMER_SHAPES, type TransformerType } from "../../schema/transformers.js";
import type { Reporter, Span } from "../diagnostics/reporter.js";
import { isFormula } from "./formulas.js";
import type { Places } from "./places.js";
import {
  ALTERNATIVES_SCHEMA,
  CONDITION_SCHEMA,
  dereference,
  ENTRY_SCHEMA,
  INVALID,
  NULL_WORD_SCHEMA,
  propertyOf,
  TRANSFORMER_SCHEMA,
  typesOf,
  variantOf,
} from "./schema-walk.js";
import { holdsFormula, keyText, spellCondition, spellEntry, spellTransformer } from "./short-form.js";

export const DEEPEST = 64;
const MOST_ALIASED_VALUES = 250_000;
/** Long text counts as one value for each this many characters. */
const CHARACTERS_PER_VALUE = 32;

export const NEEDS_VERSION_2 = "it needs version: 2 at the top of the mapping";

/** Ends the conversion, once its cause has been reported. */
export class Stopped {}

/** What one file of a mapping is read with. */
export interface Reading {
  readonly reporter: Reporter;
  readonly places: Places;
  readonly compat: boolean;
  /** Where its text begins among the offsets of all the files. */
  readonly start: number;
}

/** From offsets in one file's own text. Without them it is the file's top. */
export function spanIn(start: number, range?: readonly number[] | null): Span {
  return { start: start + (range?.[0] ?? 0), end: start + (range?.[1] ?? 0) };
}

/** Turns YAML nodes into plain values. The schema says which scalars are text, and those keep their spelling. */
export class Converter {
  private readonly reporter: Reporter;
  private readonly places: Places;
  private readonly compat: boolean;
  private readonly start: number;
  private readonly version: number;
  private readonly targets = new Map<Alias, Node | undefined>();
  private aliasedValues = 0;

  constructor(document: Document, { reporter, places, compat, start }: Reading, version: number) {
    this.start = start;
    this.version = version;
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
    const node = this.spell(written, schema, depth);
    if (node === undefined && isMap(written)) return this.refuseBareValue(written);
    const aliased = isAliased || isAlias(given);
    if (aliased) this.spend(given, 1 + (isScalar(node) ? String(node.value).length / CHARACTERS_PER_VALUE : 0));
    if (isMap(node)) return this.convertMap(node, schema, depth, aliased);
    if (!isSeq(node)) return isScalar(node) ? this.convertScalar(node, schema) : null;
    const itemSchema = dereference(schema?.items);
    const isChain = this.version > 1 && itemSchema === TRANSFORMER_SCHEMA && schema !== ALTERNATIVES_SCHEMA;
    const nodes = isChain ? this.flatten(node.items, depth) : node.items;
    for (const item of nodes) this.checkNull(item, itemSchema);
    const items = nodes.map((item) => this.convert(item, itemSchema, depth + 1, aliased));
    const { values } = this.places.add(items, this.spanOf(node));
    for (const [index, item] of nodes.entries()) values.set(index, this.spanOf(item));
    return items;
  }

  private spell(node: unknown, schema: JsonSchema | undefined, depth: number): unknown {
    if (schema === TRANSFORMER_SCHEMA) return spellTransformer(node, (inner) => this.follow(inner, depth), this.version);
    return schema === CONDITION_SCHEMA && this.version > 1 ? spellCondition(node) : node;
  }

  private flatten(items: readonly unknown[], depth: number): unknown[] {
    return items.flatMap((item) => {
      const list = this.follow(item, depth);
      if (!isSeq(list)) return [item];
      this.spend(item, list.items.length);
      return this.flatten(list.items, depth + 1);
    });
  }

  /** Reports a key that only the other version of the language has. */
  private isOfOtherVersion(key: unknown, schema: JsonSchema | undefined): boolean {
    const onlyIn = schema?.onlyIn ?? this.version;
    const name = keyText(key);
    if (this.compat && (onlyIn !== 1 || name === "version")) {
      this.reporter.report("unknown-key", this.spanOf(key), { owner: "csv-mapper", name: show(name) }, { severity: "warning" });
      return true;
    }
    const hint = onlyIn === 2 ? NEEDS_VERSION_2 : "write its steps under let, copy and columns, or leave version out";
    if (onlyIn !== this.version)
      this.reporter.report("unknown-key", this.spanOf(key), { owner: `version ${this.version}`, name: show(name) }, { hint });
    return onlyIn !== this.version;
  }

  private convertMap(node: YAMLMap, general: JsonSchema | undefined, depth: number, isAliased: boolean): object {
    const entries = this.entriesOf(node, depth);
    const type = this.follow(entries.get("type")?.value, depth);
    const schema = variantOf(general, isScalar(type) ? type.value : undefined);
    if (schema !== general && (schema?.onlyIn ?? this.version) !== this.version) {
      const name = `${show(keyText(type))} in version 1`;
      this.reporter.report("unknown-type", this.spanOf(type), { kind: "transformer", name }, { hint: NEEDS_VERSION_2 });
      return INVALID;
    }
    const map: Record<string, unknown> = Object.create(null);
    const { keys, values } = this.places.add(map, this.spanOf(node));
    for (const [name, { key, value, isMerged }] of entries) {
      if (depth === 0 && name.startsWith("x-")) continue;
      const property = propertyOf(schema, name);
      if ((property?.onlyIn || (depth === 0 && name === "version")) && this.isOfOtherVersion(key, property)) continue;
      if (property !== ENTRY_SCHEMA) this.checkNull(value, property);
      if (value === null && property === schema?.additionalProperties) this.warnOfSplitText(key);
      const spelt = property === ENTRY_SCHEMA ? this.entry(key, value, depth) : value;
      const converted = this.convert(spelt, property, depth + 1, isAliased || isMerged || isAlias(value));
      keys.set(name, this.spanOf(key));
      values.set(name, this.spanOf(value, this.spanOf(key)));
      // A known key with nothing after it counts as not given, unless it can mean an absent value.
      if (converted !== null || !property || typesOf(property).includes("null")) map[name] = converted;
    }
    return map;
  }

  private entry(key: unknown, value: unknown, depth: number): unknown {
    const spelt = spellEntry(key, this.follow(value, depth), (inner) => this.follow(inner, depth), this.version);
    const source = spelt?.get("fromCol", true);
    if (holdsFormula(source) && !this.compat) this.reporter.report("needs-version-2", this.spanOf(source), {});
    if (spelt) return spelt;
    const name = keyText(key);
    const hint = `to copy a column, name it, as in ${name}: ${name}; for an empty one, write ${name}: { constant: "" }`;
    this.reporter.report("missing-key", this.spanOf(key), { owner: `the column ${show(name)}`, keys: "a source" }, { hint });
    return null;
  }

  private refuseBareValue({ items: [pair] }: YAMLMap): object {
    const type = keyText(pair!.key) as TransformerType;
    const keys = Object.keys(TRANSFORMER_SHAPES[type].json.properties ?? {});
    const hint = keys.length > 0 ? `its keys are ${keys.join(", ")}` : `it has no keys, so write just ${type}`;
    const found = isSeq(pair!.value) ? "a list" : show(keyText(pair!.value));
    this.reporter.report(
      "wrong-shape",
      this.spanOf(pair!.value),
      { what: `what follows ${type}`, wanted: "a map of its keys", found },
      { hint },
    );
    return INVALID;
  }

  /** In `{ x: Smith, John }`, the second half of the text becomes a key. */
  private warnOfSplitText(key: unknown): void {
    const hint = "if it is part of the text before the comma, put that text in quotes";
    this.reporter.report("read-as-null", this.spanOf(key), { text: keyText(key), meaning: "a key" }, { hint });
  }

  /** YAML takes some likely text for null. */
  private checkNull(node: unknown, schema: JsonSchema | undefined): void {
    if (!isScalar(node) || node.value !== null || schema === NULL_WORD_SCHEMA || !typesOf(schema).includes("string")) return;
    const span = this.spanOf(node);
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
      if (this.version > 1 && isFormula(value) && types.includes("string") && schema?.takesFormula === undefined)
        this.warnOfFormula(node);
      return this.compat && schema?.type === "integer" && /^-?\d+$/.test(value) ? Number(value) : value;
    }
    if (typeof value !== "number" && typeof value !== "boolean") return source;
    if (!types.includes("string") || (types.includes("integer") && Number.isInteger(value) && String(value) === source))
      return value;
    if (!this.compat) return source;
    return value === true ? "1" : value === false ? "" : String(value);
  }

  private warnOfFormula(node: Scalar): void {
    const hint = "a formula may stand for an entry, a transformer or a condition, as in = coalesce({}, other)";
    this.reporter.report("taken-literally", this.spanOf(node), { what: "this formula" }, { hint });
  }

  private spanOf(node: unknown, fallback?: Span): Span {
    return isNode(node) && node.range ? spanIn(this.start, node.range) : (fallback ?? spanIn(this.start));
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
    this.reporter.report("mapping-too-large", this.spanOf(node), { excess });
    throw new Stopped();
  }

  private stop(node: unknown, cause: string): never {
    this.reporter.report("bad-yaml", this.spanOf(node), { cause });
    throw new Stopped();
  }
}
