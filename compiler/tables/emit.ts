import { type Code, helpers, join, js, literal } from "../code/code.js";
import { ABSENT, heap, texts, Value } from "../code/symbols.js";
import type { Emitter } from "../language/expression.js";
import type { Table } from "../language/values.js";

const { caselessKeywordTable, keywordTable } = helpers("values/keyword-table", "caselessKeywordTable", "keywordTable");
const { exactTable } = helpers("values/exact-table", "exactTable");
const { byBytes } = helpers("values/small-table", "byBytes");
const { joinKey } = helpers("values/lookup-table", "joinKey");

export function tableBuilder({ search }: Table): Code {
  return search === undefined ? exactTable : search === "keyword" ? keywordTable : caselessKeywordTable;
}

/** One value that is equal for two rows only if all of these are. */
export function keyOfAll(values: readonly Code[]): Code {
  return values.length === 1 ? values[0]! : js`${joinKey}(${heap}, ${literal(values)})`;
}

/** The same for a batch. */
export function keysOfAll(vectors: readonly Code[]): Code {
  return vectors.length === 1 ? vectors[0]! : js`${texts}.joinKey(${join(vectors, ", ")})`;
}

/** A function that finds a key among a few values that are already in the heap. */
export function smallTable(entries: readonly (readonly [key: string, value: string | null])[], out: Emitter, hint?: string): Code {
  const pairs = entries.map(([key, value]) => js`[${key}, ${value === null ? ABSENT : js`${heap}.constant(${value})`}],`);
  const table = js`new Map<string, ${Value}>([
    ${pairs}
  ])`;
  return out.inputConstant("Table", js`${byBytes}(${heap}, ${table})`, hint);
}
