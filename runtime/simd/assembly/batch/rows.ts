// The kernels that every batch needs: they open its records, fill them, and queue the finished ones.
import { copy, endOf, startOf, VERBATIM } from "../shared";
import { ABSENT, Batch, DECLINED, DROPPED, LEFT, READY, recordAt } from "./vectors";

/** Makes a record for each row of the scanner's table, and selects the routine ones. Returns about how many bytes the rows have. */
export function open(batch: Batch, table: u32): u32 {
  const notYet = i32x4.splat(-1);
  const recordBytes = batch.recordSize << 2;
  let selected = batch.selection;
  let bytes = 0;
  for (let slot: u32 = 0, end = batch.slotsEnd; slot < end; slot += 4) {
    const entry = table + 4 * slot;
    const row = load<u32>(entry);
    const flags = load<u32>(entry, 12);
    const record = recordAt(batch, slot);
    for (let at: u32 = 12; at < recordBytes; at += 16) v128.store(record + at, notYet);
    store<u32>(record, row);
    store<u32>(record, flags, 4);
    store<u32>(record, ABSENT, 8);
    store<u32>(batch.fates + slot, flags <= VERBATIM ? READY : LEFT);
    store<u32>(selected, slot);
    selected += u32(flags <= VERBATIM) << 2;
    bytes += max<i32>(0, endOf(row + 2 * load<u32>(entry, 4) - 2) - startOf(row));
  }
  batch.selectionEnd = selected;
  return bytes;
}

/** One word of each record, plus `offset`. */
export function loadWord(batch: Batch, out: u32, word: u32, offset: u32): void {
  for (let at = batch.selection, end = batch.selectionEnd; at < end; at += 4) {
    const slot = load<u32>(at);
    store<u32>(out + slot, load<u32>(recordAt(batch, slot) + 4 * word) + offset);
  }
}

/** Lists the slots that were declined, and returns the end of that list. */
export function storeWord(batch: Batch, values: u32, word: u32, declined: u32): u32 {
  let listed = declined;
  for (let at = batch.selection, end = batch.selectionEnd; at < end; at += 4) {
    const slot = load<u32>(at);
    const value = load<i32>(values + slot);
    store<u32>(recordAt(batch, slot) + 4 * word, value);
    if (value !== DECLINED) continue;
    store<u32>(listed, slot);
    listed += 4;
  }
  return listed;
}

/** Drops the rows that fail a test. It lists the declined ones as `storeWord` does. */
export function dropFailing(batch: Batch, tests: u32, declined: u32): u32 {
  let listed = declined;
  for (let at = batch.selection, end = batch.selectionEnd; at < end; at += 4) {
    const slot = load<u32>(at);
    const test = load<i32>(tests + slot);
    store<u32>(batch.fates + slot, select<u32>(DROPPED, READY, test === 0));
    if (test !== DECLINED) continue;
    store<u32>(listed, slot);
    listed += 4;
  }
  return listed;
}

export function listDeclined(batch: Batch, values: u32, declined: u32): u32 {
  let listed = declined;
  for (let at = batch.selection, end = batch.selectionEnd; at < end; at += 4) {
    store<u32>(listed, load<u32>(at));
    listed += u32(load<i32>(values + load<u32>(at)) === DECLINED) << 2;
  }
  return listed;
}

/** Takes the rows that have been dropped or have left out of the selection. */
export function narrow(batch: Batch): void {
  let selected = batch.selection;
  for (let at = batch.selection, end = batch.selectionEnd; at < end; at += 4) {
    const slot = load<u32>(at);
    store<u32>(selected, slot);
    selected += u32(load<u32>(batch.fates + slot) === READY) << 2;
  }
  batch.selectionEnd = selected;
}

/** Copies the ready records of some slots to `top`, until a row has left or the room is full. Returns the slot where it stopped. */
export function queue(batch: Batch, first: u32, end: u32): u32 {
  const recordBytes = batch.recordSize << 2;
  const limit = batch.limit;
  let top = batch.top;
  let slot = first;
  for (; slot < end && top < limit; slot += 4) {
    const fate = load<u32>(batch.fates + slot);
    if (fate === LEFT) break;
    top = select<u32>(copy(top, recordAt(batch, slot), recordBytes), top, fate === READY);
  }
  batch.top = top;
  return slot;
}
