// Spells the short form out, as YAML nodes that keep the places of the user's text.
import { isMap, isScalar, isSeq, type Node, Pair, Scalar, YAMLMap, YAMLSeq } from "yaml";
import { nearest } from "../../runtime/base/suggest.js";
import { MAIN_KEYS, TRANSFORMER_SHAPES, type TransformerType } from "../../schema/transformers.js";
import { isFormula } from "./formulas.js";

function placed<Made extends Node>(made: Made, from: unknown): Made {
  return Object.assign(made, { range: (from as Node | null)?.range ?? null });
}

function word(text: string, from: unknown): Scalar {
  return Object.assign(placed(new Scalar(text), from), { source: text });
}

function mapOf(from: unknown, entries: Readonly<Record<string, unknown>>, more: readonly Pair[] = []): YAMLMap {
  const map = placed(new YAMLMap(), from);
  map.items = [...Object.entries(entries).map(([key, value]) => new Pair(word(key, value), value)), ...more];
  return map;
}

function listOf(from: unknown, items: readonly unknown[]): YAMLSeq {
  return Object.assign(placed(new YAMLSeq(), from), { items });
}

export function keyText(key: unknown): string {
  return isScalar(key) ? (key.source ?? "") : String(key);
}

export const holdsFormula = (node: unknown): boolean => isScalar(node) && typeof node.value === "string" && isFormula(node.value);
const isNull = (node: unknown): boolean => node === null || (isScalar(node) && node.value === null);

/** Whether a map holds a transformer's keys, and is not the bare value of its main key. Only a condition is a map too. */
function holdsKeys(type: string, map: YAMLMap): boolean {
  return type !== "assert" || map.items.some(({ key }) => ["that", "message"].includes(keyText(key)));
}

export type Follow = (node: unknown) => unknown;

/**
 * `upper`, `number: { scale: 2 }` and `default: none` become maps with a `type`. What is none of these stays as it is.
 * Nothing means that a value follows the name of a transformer that has no main key.
 */
export function spellTransformer(node: unknown, follow: Follow, version: number): unknown {
  if (version > 1 && holdsFormula(node)) return mapOf(node, { type: word("formula", node), value: node });
  if (version > 1 && isSeq(node)) return mapOf(node, { type: word("chain", node), valueTransformers: node });
  if (isScalar(node) && typeof node.value === "string") return mapOf(node, { type: node });
  const only = isMap(node) && node.items.length === 1 ? node.items[0]! : undefined;
  const type = keyText(only?.key);
  if (!only || type === "<<" || nearest(type, ["type"]).length > 0) return node;

  const name = word(type, only.key);
  const value = follow(only.value);
  if (isMap(value) && holdsKeys(type, value)) return mapOf(node, { type: name }, value.items);
  const mainKey = Object.hasOwn(MAIN_KEYS, type) ? MAIN_KEYS[type as TransformerType] : undefined;
  if (mainKey !== undefined) return mapOf(node, { type: name, [mainKey]: only.value });
  return isNull(value) || !Object.hasOwn(TRANSFORMER_SHAPES, type) ? mapOf(node, { type: name }) : undefined;
}

/** An entry of `let` or `columns` becomes the keys of a step. Nothing means that it is empty. */
export function spellEntry(key: unknown, node: unknown, follow: Follow, version: number): YAMLMap | undefined {
  const [first, ...rest] = isSeq(node) ? node.items : [node];
  if (first === undefined || isNull(follow(first))) return undefined;
  const toCol = word(keyText(key), key);
  const whole = { range: [toCol.range?.[0] ?? 0, (node as Node).range?.[1] ?? 0] };
  const isName = isScalar(follow(first)) && !(version > 1 && holdsFormula(follow(first)));
  if (isName) return mapOf(whole, { toCol, fromCol: first, valueTransformers: listOf(node, rest) });
  return mapOf(whole, { toCol, valueTransformers: listOf(node, [first, ...rest]) });
}

/** In version 2, text in the place of a condition is a formula. */
export function spellCondition(node: unknown): unknown {
  return isScalar(node) && node.value !== null ? mapOf(node, { formula: node }) : node;
}
