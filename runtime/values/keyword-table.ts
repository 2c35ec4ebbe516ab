import { encode } from "../base/bytes.js";
import { once } from "../base/once.js";
import { ABSENT, store } from "../memory/heap.js";
import { caseless } from "./casing.js";
import type { Table } from "./exact-table.js";
import { KeywordSearch, NO_KEY } from "./keyword-search.js";
import { filledEntries, type LookupTable, MISS } from "./lookup-table.js";
import { caselessText } from "./text-forms.js";

function buildKeywords(blocks: readonly string[], fold: (key: string) => string): LookupTable {
  const entries = filledEntries(blocks);
  const search = new KeywordSearch(entries.map(({ key }) => encode(fold(key))));

  return (heap, value) => {
    const rank = search.firstRank(heap.bytes, heap.words[value]!, heap.words[value + 1]!);
    if (rank === NO_KEY) return MISS;
    const found = entries[rank]!.value;
    return found ? store(heap, found) : ABSENT;
  };
}

/** Finds the first key, in the table's order, that occurs in the value. */
export function keywordTable(blocks: readonly string[]): Table {
  const built = once(() => buildKeywords(blocks, (key) => key));
  return (heap) => ({ find: (value) => built()(heap, value) });
}

export function caselessKeywordTable(blocks: readonly string[]): Table {
  const built = once(() => buildKeywords(blocks, caselessText));
  return (heap) => ({ find: (value) => built()(heap, caseless(heap, value)) });
}
