import { ABSENT, type Heap, type Value } from "../memory/heap.js";
import { equal } from "../memory/text.js";
import { unpackEntry } from "./lookup-table.js";

export interface SmallTable {
  (key: Value): Value | undefined;
  keys(): readonly string[];
}

/** Finds a key in a small table by its bytes, as `get` would by its text. */
export const byBytes = (heap: Heap, table: ReadonlyMap<string, Value>): SmallTable => {
  const bucketOf = (key: Value): number => {
    const { bytes, words } = heap;
    let bucket = 0;
    for (let at = words[key]!; at < words[key + 1]!; at++) bucket = (bucket * 31 + bytes[at]!) & 0xff;
    return bucket;
  };
  /** Keys and their values, in turn. */
  const buckets = new Array<readonly Value[]>(0x100).fill([]);
  for (const [text, value] of table) {
    const key = heap.constant(text);
    buckets[bucketOf(key)] = [...buckets[bucketOf(key)]!, key, value];
  }
  const find = (key: Value): Value | undefined => {
    const bucket = buckets[bucketOf(key)]!;
    for (let at = 0; at < bucket.length; at += 2) if (equal(heap, key, bucket[at]!)) return bucket[at + 1];
    return undefined;
  };
  const keys = [...table.keys()];
  return Object.assign(find, { keys: () => keys });
};

/** The same for packed entries. */
export function entriesByBytes(heap: Heap, entries: readonly string[]): SmallTable {
  const table = new Map<string, Value>();
  for (const [key, cells] of entries.map(unpackEntry)) {
    const value = cells?.[0] ?? null;
    table.set(key, value === null ? ABSENT : heap.constant(value));
  }
  return byBytes(heap, table);
}
