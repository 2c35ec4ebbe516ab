import { encode } from "../base/bytes.js";
import { ABSENT, store } from "../memory/heap.js";
import { caseless } from "./casing.js";
import { type LookupTable, MISS, unpackEntry } from "./lookup-table.js";
import { caselessText } from "./text-forms.js";

interface Keyword {
  readonly rank: number;
  readonly key: Uint8Array;
  readonly value: Uint8Array | undefined;
}

function buildKeywords(blocks: readonly string[], fold: (key: string) => string): LookupTable {
  const byFirstByte = Array.from({ length: 256 }, (): Keyword[] => []);
  const entries = blocks.flatMap((block) => block.split("\n")).map(unpackEntry);
  for (const [rank, [text, value]] of entries.entries()) {
    // A blank key would occur in nearly every value.
    if (text.trim() === "") continue;
    const key = encode(fold(text));
    byFirstByte[key[0]!]!.push({ rank, key, value: value === null ? undefined : encode(value) });
  }

  return (heap, value) => {
    const { bytes } = heap;
    const end = heap.words[value + 1]!;
    let best: Keyword | undefined;
    for (let at = heap.words[value]!; at < end; at++) {
      for (const keyword of byFirstByte[bytes[at]!]!) {
        if (best && keyword.rank >= best.rank) break;
        const { key } = keyword;
        let same = 1;
        while (same < key.length && key[same] === bytes[at + same]) same++;
        if (same === key.length && at + same <= end) best = keyword;
      }
    }
    if (!best) return MISS;
    return best.value ? store(heap, best.value) : ABSENT;
  };
}

/** Finds the first key, in the table's order, that occurs in the value. */
export function keywordTable(blocks: readonly string[]): LookupTable {
  return buildKeywords(blocks, (key) => key);
}

export function caselessKeywordTable(blocks: readonly string[]): LookupTable {
  const find = buildKeywords(blocks, caselessText);
  return (heap, value) => find(heap, caseless(heap, value));
}
