// In a table of version 2, a key's value is its whole row: a mark, and then each column that is read after a separator.
// So one search serves all columns, and a row that is found is never blank.

import { NOT_UTF8 } from "../base/bytes.js";
import { notInTable } from "../faults/catalogue/formulas.js";
import type { Place } from "../faults/fault.js";
import { ABSENT, type Heap, slice, type Value } from "../memory/heap.js";
import { isBlank, toText } from "../memory/text.js";
import type { Search } from "./exact-table.js";
import { joinKey, MISS } from "./lookup-table.js";
import { trimmingThatHelps } from "./trim-advice.js";

type Fold = (key: Value) => Value;

export class TableRows {
  private readonly heap: Heap;
  private readonly name: string;
  private readonly search: Search;
  private readonly fold: Fold | undefined;

  constructor(heap: Heap, name: string, search: Search, fold?: Fold) {
    this.heap = heap;
    this.name = name;
    this.search = search;
    this.fold = fold;
  }

  /** Absent for a miss, and for a blank key. */
  find(keys: readonly Value[]): Value {
    if (this.areBlank(keys)) return ABSENT;
    const folded = this.fold ? keys.map(this.fold) : keys;
    const row = this.search.find(folded.length === 1 ? folded[0]! : joinKey(this.heap, folded));
    return row === MISS ? ABSENT : row;
  }

  /** The same, but a miss is a row error. */
  require(keys: readonly Value[], place: Place): Value {
    const { heap } = this;
    const row = this.find(keys);
    if (row !== ABSENT || this.areBlank(keys)) return row;
    const trimming = trimmingThatHelps(heap, keys, (trimmed) => this.find(trimmed) !== ABSENT);
    throw notInTable(
      keys.map((key) => toText(heap, key)),
      this.name,
      this.search.keys,
      trimming,
    ).at(place);
  }

  private areBlank(keys: readonly Value[]): boolean {
    return keys.every((key) => isBlank(this.heap, key));
  }
}

/** `position` counts from 0. */
export function cellOfRow(heap: Heap, row: Value, position: number): Value {
  if (row === ABSENT) return ABSENT;
  const { bytes, words } = heap;
  const end = words[row + 1]!;
  let start = words[row]!;
  for (let passed = 0; passed <= position; start++) if (bytes[start] === NOT_UTF8) passed++;
  let stop = start;
  while (stop < end && bytes[stop] !== NOT_UTF8) stop++;
  return slice(heap, start, stop);
}
