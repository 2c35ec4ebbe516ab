// A list is its joined text, and remembers its items too: they may hold the separator, so splitting again would be a guess.
// They follow the value's own two words, after a word for their number.

import { type Heap, setCell, type Value } from "./heap.js";
import { isBlank } from "./text.js";

export function joinValues(heap: Heap, values: readonly Value[], separator: Value): Value {
  heap.open();
  for (let index = 0; index < values.length; index++) {
    if (index > 0) heap.appendValue(separator);
    heap.appendValue(values[index]!);
  }
  return heap.close();
}

export function joinFilled(heap: Heap, values: readonly Value[], separator: Value): Value {
  return joinValues(
    heap,
    values.filter((value) => !isBlank(heap, value)),
    separator,
  );
}

/** Leaves out the blank items. */
export function makeList(heap: Heap, values: readonly Value[], separator: Value): Value {
  const items = values.filter((value) => !isBlank(heap, value));
  return withItems(heap, joinValues(heap, items, separator), items);
}

export function withItems(heap: Heap, joined: Value, items: readonly Value[]): Value {
  const list = heap.spans(2 + Math.ceil(items.length / 2));
  setCell(heap, list, joined);
  heap.words[list + 2] = items.length;
  heap.words.set(items, list + 3);
  heap.lists?.add(list);
  return list;
}

export function listItems(heap: Heap, list: Value): Value[] {
  return isBlank(heap, list) ? [] : [...heap.words.subarray(list + 3, list + 3 + heap.words[list + 2]!)];
}
