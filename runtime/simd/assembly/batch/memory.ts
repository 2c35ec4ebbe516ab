// Remembers what the row code has made of a cell. An entry has the result, the cell's length and bytes, and the result's own value.
import { copy, copyValue, endOf, startOf } from "../shared";
import { ABSENT, areSameBytes, Batch, DECLINED, hashOf, recordAt, seal } from "./vectors";

// As in batch/memory.ts.
const PLACE_BITS: u32 = 13;
const PLACES_BYTES: u32 = 4 << PLACE_BITS;
const MOST_ENTRIES: u32 = 1 << (PLACE_BITS - 1);
const LONGEST_CELL: u32 = 64;

/** What precedes the places, each of which has the address of an entry or 0. */
export class Memory {
  places: u32;
  top: u32;
  limit: u32;
  entries: u32;
}

/** The place that has the cell's entry, or the free one where that would go. */
function placeOf(places: u32, start: u32, length: u32): u32 {
  let offset = u32(hashOf(start, length) >> u64(64 - PLACE_BITS)) << 2;
  let entry = load<u32>(places + offset);
  while (entry !== 0 && !(load<u32>(entry, 4) === length && areSameBytes(entry + 8, start, length))) {
    offset = (offset + 4) & (PLACES_BYTES - 1);
    entry = load<u32>(places + offset);
  }
  return places + offset;
}

/** Declines the cells that it has not seen. */
export function recall(batch: Batch, out: u32, cells: u32, memory: Memory): void {
  const places = memory.places;
  for (let at = batch.selection, end = batch.selectionEnd; at < end; at += 4) {
    const slot = load<u32>(at);
    const cell = load<i32>(cells + slot);
    const entry = cell <= ABSENT ? 0 : load<u32>(placeOf(places, startOf(cell), endOf(cell) - startOf(cell)));
    store<i32>(out + slot, entry === 0 ? DECLINED : load<i32>(entry));
  }
}

/** For the rows that `recall` has declined, whose results are now in this word of their records. */
export function remember(batch: Batch, recalled: u32, cells: u32, word: u32, memory: Memory): void {
  for (let at = batch.selection, end = batch.selectionEnd; at < end && memory.entries < MOST_ENTRIES; at += 4) {
    const slot = load<u32>(at);
    const cell = load<i32>(cells + slot);
    if (load<i32>(recalled + slot) !== DECLINED || cell <= ABSENT) continue;
    const result = load<i32>(recordAt(batch, slot) + 4 * word);
    const length = endOf(cell) - startOf(cell);
    const entry = memory.top;
    if (length > LONGEST_CELL || entry + length + endOf(result) - startOf(result) > memory.limit) continue;
    const place = placeOf(memory.places, startOf(cell), length);
    if (load<u32>(place) !== 0) continue;
    const own = (copy(entry + 8, startOf(cell), length) + 3) & ~3;
    memory.top = seal(own, copyValue(own + 8, result), entry);
    if (result === ABSENT) store<i32>(entry, ABSENT);
    store<u32>(entry, length, 4);
    store<u32>(place, entry);
    memory.entries++;
  }
}
