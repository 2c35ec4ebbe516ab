// A lookup table as text in the heap, where each key and each value is followed by `END`. A slot has a key's hash and its address.
import { byteAt, endOf, firstLane, LF, lanesOf, startOf, TAB } from "../shared";
import { ABSENT, areSameBytes, Batch, DECLINED, hashOf, isBlank } from "./vectors";

/** Neither byte occurs in UTF-8. */
const END: u32 = 0xfe;
const NOT_UTF8: u32 = 0xff;
const BACKSLASH: u32 = 0x5c;
const COMMA: u32 = 0x2c;
const SLOT_BYTES: u32 = 8;
/** So many entries are hashed before they are put in, so that their cache misses overlap. */
const ENTRIES_AT_ONCE: u32 = 32;

/** As values/heap-table.ts lays it out. */
export class Index {
  slots: u32;
  slotsEnd: u32;
  /** Nothing reads it. It keeps the compiler from leaving out the loads that only warm the cache. */
  loaded: u32;
}

function homeOf(index: Index, hash: u32): u32 {
  return index.slots + (u32((u64(hash) * u64(index.slotsEnd - index.slots)) >> 32) & ~(SLOT_BYTES - 1));
}

function hashOfKey(start: u32, length: u32): u32 {
  return u32(hashOf(start, length) >> 32);
}

function endOfField(start: u32): u32 {
  let at = start;
  while (!v128.any_true(lanesOf(v128.load(at), END))) at += 16;
  return at + firstLane(lanesOf(v128.load(at), END));
}

/** The slot that holds the key, or the free one where it would go. */
function slotOf(index: Index, hash: u32, start: u32, length: u32): u32 {
  let slot = homeOf(index, hash);
  for (let key = load<u32>(slot, 4); key !== 0; key = load<u32>(slot, 4)) {
    if (load<u32>(slot) === hash && endOfField(key) === key + length && areSameBytes(key, start, length)) break;
    slot = select<u32>(index.slots, slot + SLOT_BYTES, slot + SLOT_BYTES === index.slotsEnd);
  }
  return slot;
}

function nextMark(start: u32, mark: u32): u32 {
  let at = start;
  while (true) {
    const block = v128.load(at);
    const lane = firstLane(v128.or(lanesOf(block, mark), lanesOf(block, BACKSLASH)));
    at += lane;
    if (lane < 16) return at;
  }
}

/** Undoes `packEntry` for one line, where it lies. Returns where the next begins. */
function unpackLine(start: u32): u32 {
  const tab = nextMark(start, TAB);
  const lineEnd = nextMark(tab, LF);
  if (byteAt(lineEnd) === LF) {
    store<u8>(tab, END);
    store<u8>(lineEnd, END);
    return lineEnd + 1;
  }
  let at = start;
  for (let to = start, byte: u32 = 0; byte !== LF; to++) {
    byte = byteAt(at++);
    if (byte !== BACKSLASH) store<u8>(to, byte === TAB || byte === LF ? END : byte);
    else {
      const letter = byteAt(at++);
      store<u8>(to, letter === COMMA ? NOT_UTF8 : letter === BACKSLASH ? BACKSLASH : letter === 0x6e ? LF : TAB);
    }
  }
  return at;
}

/** Indexes packed entries, each of which ends in LF. Of equal keys the first wins. `room` is for `ENTRIES_AT_ONCE` slots. */
export function addEntries(index: Index, start: u32, end: u32, room: u32): void {
  for (let at = start; at < end; ) {
    let waitingEnd = room;
    for (; at < end && waitingEnd < room + ENTRIES_AT_ONCE * SLOT_BYTES; waitingEnd += SLOT_BYTES) {
      store<u32>(waitingEnd, at, 4);
      at = unpackLine(at);
    }
    for (let waiting = room; waiting < waitingEnd; waiting += SLOT_BYTES) {
      const key = load<u32>(waiting, 4);
      store<u32>(waiting, hashOfKey(key, endOfField(key) - key));
    }
    let loaded: u32 = 0;
    for (let waiting = room; waiting < waitingEnd; waiting += SLOT_BYTES) loaded ^= load<u32>(homeOf(index, load<u32>(waiting)));
    index.loaded = loaded;
    for (let waiting = room; waiting < waitingEnd; waiting += SLOT_BYTES) {
      const key = load<u32>(waiting, 4);
      const slot = slotOf(index, load<u32>(waiting), key, endOfField(key) - key);
      if (load<u32>(slot, 4) === 0) store<u64>(slot, load<u64>(waiting));
    }
  }
}

/** Makes the two words at `top` a value for what the key's entry has. */
function foundValue(index: Index, hash: u32, key: i32, top: u32, missing: i32): i32 {
  const length = endOf(key) - startOf(key);
  const found = load<u32>(slotOf(index, hash, startOf(key), length), 4);
  if (found === 0) return missing;
  const start = found + length + 1;
  const end = endOfField(start);
  store<u32>(top, start);
  store<u32>(top, end, 4);
  return end === start + 1 && byteAt(start) === NOT_UTF8 ? ABSENT : i32(top >> 2);
}

export function findOne(index: Index, key: i32, top: u32, missing: i32): i32 {
  return foundValue(index, hashOfKey(startOf(key), endOf(key) - startOf(key)), key, top, missing);
}

/** The first loops only load what the last will need, so that their cache misses overlap. */
export function findAll(batch: Batch, out: u32, keys: u32, index: Index, missing: i32, skipsBlank: bool): void {
  const end = batch.selectionEnd;
  let loaded: u32 = 0;
  for (let at = batch.selection; at < end; at += 4) {
    const key = max(ABSENT, load<i32>(keys + load<u32>(at)));
    store<u32>(out + load<u32>(at), hashOfKey(startOf(key), endOf(key) - startOf(key)));
  }
  for (let at = batch.selection; at < end; at += 4) loaded ^= load<u32>(homeOf(index, load<u32>(out + load<u32>(at))));
  for (let at = batch.selection; at < end; at += 4) loaded ^= byteAt(load<u32>(homeOf(index, load<u32>(out + load<u32>(at))), 4));
  index.loaded = loaded;
  let top = batch.top;
  for (let at = batch.selection; at < end; at += 4, top += 8) {
    const slot = load<u32>(at);
    const key = load<i32>(keys + slot);
    const passesOn = key === DECLINED || (skipsBlank && isBlank(key));
    store<i32>(out + slot, passesOn ? key : foundValue(index, load<u32>(out + slot), key, top, missing));
  }
  batch.top = top;
}

/** As `cellOfRow`, in values/table-rows.ts. */
export function cellsOfRows(batch: Batch, out: u32, rows: u32, position: u32): void {
  let top = batch.top;
  for (let at = batch.selection, end = batch.selectionEnd; at < end; at += 4, top += 8) {
    const slot = load<u32>(at);
    const row = load<i32>(rows + slot);
    store<i32>(out + slot, row <= ABSENT ? row : top >> 2);
    if (row <= ABSENT) continue;
    let stop = startOf(row) + 1;
    for (let passed: u32 = 0; passed <= position; passed++) {
      store<u32>(top, ++stop);
      while (stop < endOf(row) && byteAt(stop) !== NOT_UTF8) stop += max<u32>(1, firstLane(lanesOf(v128.load(stop), NOT_UTF8)));
    }
    store<u32>(top, min(stop, endOf(row)), 4);
  }
  batch.top = top;
}
