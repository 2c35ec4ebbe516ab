import { once } from "../base/once.js";
import type { Allowed } from "../faults/fault.js";
import type { Heap, Value } from "../memory/heap.js";
import { HeapTable } from "./heap-table.js";
import { listKeys, lookupTable } from "./lookup-table.js";

/** One run's way into a table. */
export interface Search {
  /** The key's value, or `MISS`. */
  find(key: Value): Value;
  /** Only a table of whole keys can list them. */
  readonly keys?: Allowed;
  /** The table in the heap, if it is worth having there for so many more keys. */
  inHeap?(keys: number): HeapTable | undefined;
}

/** It is built when a run first needs it, so that importing a mapper stays cheap. */
export type Table = (heap: Heap) => Search;

/** Each block holds packed entries, one a line. */
export type BuildTable = (blocks: readonly string[]) => Table;

/** Searching a batch in the heap saves, on each key, about what it costs to bring this much of a table there. */
const CHARACTERS_PER_KEY = 32;
const LEAST_LARGE = 1 << 16;
const MOST_IN_HEAP = 1 << 27;

/**
 * Finds whole keys. The heap is quicker to fill and to search, but is one run's alone, while all runs can share an index outside.
 * So the first run takes a large table into its heap at once, and any other only when it has asked for enough keys.
 */
export function exactTable(blocks: readonly string[]): Table {
  const size = blocks.reduce((sum, block) => sum + block.length, 0);
  const shared = once(() => lookupTable(blocks));
  const keys = once(() => listKeys(blocks));
  const searches = new WeakMap<Heap, Search>();
  let isFirstRun = true;

  function open(heap: Heap): Search {
    const fits = heap.kernels !== undefined && size <= MOST_IN_HEAP;
    let own = fits && isFirstRun && size >= LEAST_LARGE ? new HeapTable(heap, blocks) : undefined;
    let asked = 0;
    isFirstRun = false;
    return {
      find: (key) => (own ? own.find(key) : shared()(heap, key)),
      keys,
      inHeap(count) {
        asked += count;
        if (fits && asked * CHARACTERS_PER_KEY >= size) own ??= new HeapTable(heap, blocks);
        return own;
      },
    };
  }

  return (heap) => {
    if (!searches.has(heap)) searches.set(heap, open(heap));
    return searches.get(heap)!;
  };
}
