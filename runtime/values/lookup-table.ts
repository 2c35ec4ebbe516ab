import { concat, encode, LF, NOT_UTF8, TAB } from "../base/bytes.js";
import { ABSENT, type Heap, store, type Value } from "../memory/heap.js";

// Four words a slot, so that a probe touches one cache line: hash, key start, value start, value end.
const SLOT_WORDS = 4;
const SLOTS_PER_ENTRY = 1.5;
const LONG_VALUE = 64;
const BACKSLASH = 92;
const MOST_LISTED_KEYS = 1000;

/** What a table gives for a key that is not there. */
export const MISS: Value = -1;

/** Finds a key's value by the key's bytes. It never changes, so runs can share it. */
export type LookupTable = (heap: Heap, key: Value) => Value;

/** By the letter after a backslash. A comma separates the columns of a key, and a lone one is an absent value. */
const ESCAPED: Readonly<Record<number, number>> = { 44: NOT_UTF8, 92: 92, 110: LF, 116: TAB };

/** One line of a packed table: a key, a tab and a value. Either may have several columns. */
export const packEntry = (key: readonly string[], value: string | readonly string[] | null): string => {
  const guard = (text: string): string => text.replace(/[\\\t\n]/g, (mark) => JSON.stringify(mark).slice(1, -1));
  return `${key.map(guard).join("\\,")}\t${value === null ? "\\," : [value].flat().map(guard).join("\\,")}`;
};

/** Undoes `packEntry` for a key of one column. */
export const unpackEntry = (entry: string): [key: string, value: string[] | null] => {
  const unguard = (text: string): string => text.replace(/\\./g, (escaped) => JSON.parse(`"${escaped}"`));
  const [key = "", value = ""] = entry.split("\t");
  const columns = [...`${value}\\,`.matchAll(/((?:[^\\]|\\[^,])*)\\,/g)].map(([, column]) => unguard(column!));
  return [unguard(key), value === "\\," ? null : columns];
};

/** For a table whose keys are sought in the value, where a blank one would be found nearly everywhere. */
export function filledEntries(blocks: readonly string[]): { key: string; value: Uint8Array | undefined }[] {
  const joined = (columns: readonly string[]): Uint8Array =>
    columns.map(encode).reduce((before, column) => concat(concat(before, Uint8Array.of(NOT_UTF8)), column));
  const entries = blocks.flatMap((block) => block.split("\n")).map(unpackEntry);
  return entries.filter(([key]) => key.trim() !== "").map(([key, value]) => ({ key, value: value ? joined(value) : undefined }));
}

/** Keeps the first `count` bytes of a little-endian word, for a count below 4. */
const firstBytes = (word: number, count: number): number => word & ((1 << (count << 3)) - 1);

export const hashBytes = (view: DataView, start: number, end: number): number => {
  let mixed = end - start;
  let at = start;
  for (; at + 4 <= end; at += 4) mixed = Math.imul(mixed ^ (mixed >>> 15) ^ view.getInt32(at, true), 0x9e3779b1);
  mixed = Math.imul(mixed ^ (mixed >>> 15) ^ firstBytes(view.getInt32(at, true), end - at), 0x9e3779b1);
  return mixed ^ (mixed >>> 16);
};

/** A table's text, and for each entry its slot's words. */
interface Unpacked {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  readonly entries: Int32Array;
  /** Where the text and the entries end so far. */
  bytesEnd: number;
  entriesEnd: number;
}

/** Takes the escapes and the separators out of the block that ends at `end`, where it lies. */
function unpackBlock(table: Unpacked, end: number): void {
  const { bytes, view, entries } = table;
  let entry = table.entriesEnd;
  let key = table.bytesEnd;
  let out = key;
  let value = key;
  for (let at = key; at < end; at++) {
    const byte = bytes[at]!;
    if (byte > LF || byte < TAB) bytes[out++] = byte === BACKSLASH ? ESCAPED[bytes[++at]!]! : byte;
    else if (byte === TAB) value = out;
    else {
      entries[entry++] = hashBytes(view, key, value);
      entries[entry++] = key;
      entries[entry++] = value;
      entries[entry++] = out;
      key = out;
    }
  }
  table.bytesEnd = out;
  table.entriesEnd = entry;
}

export function countEntries(blocks: readonly string[]): number {
  let count = blocks.length;
  for (const block of blocks) for (let at = block.indexOf("\n"); at >= 0; at = block.indexOf("\n", at + 1)) count++;
  return count;
}

/** Nothing if they are too many to choose from, or have several columns. */
export function listKeys(blocks: readonly string[]): string[] | undefined {
  if (countEntries(blocks) > MOST_LISTED_KEYS) return undefined;
  const entries = blocks.flatMap((block) => block.split("\n"));
  if (entries.some((entry) => /^(?:[^\\\t]|\\[^,])*\\,/.test(entry))) return undefined;
  return [...new Set(entries.map((entry) => unpackEntry(entry)[0]))];
}

function unpack(blocks: readonly string[]): Unpacked {
  const encoded = blocks.map(encode);
  // Word loops overshoot.
  const bytes = new Uint8Array(encoded.reduce((size, block) => size + block.length, 10));
  const entries = new Int32Array(SLOT_WORDS * countEntries(blocks));
  // A key never starts at 0, which marks a free slot.
  const table = { bytes, view: new DataView(bytes.buffer), entries, bytesEnd: 1, entriesEnd: 0 };
  for (const block of encoded) {
    bytes.set(block, table.bytesEnd);
    bytes[table.bytesEnd + block.length] = LF;
    unpackBlock(table, table.bytesEnd + block.length + 1);
  }
  return table;
}

/** Each block holds packed entries, one a line. Of equal keys the first wins. */
export const lookupTable = (blocks: readonly string[]): LookupTable => {
  const unpacked = unpack(blocks);
  const { bytes, view } = unpacked;
  const capacity = 8 + Math.ceil((SLOTS_PER_ENTRY * unpacked.entriesEnd) / SLOT_WORDS);
  // A fresh page that is read before it is written costs the system two faults, so all are written first.
  const slots = new Int32Array(SLOT_WORDS * capacity).fill(0);

  /** The slot that holds the key, or the free one where it would go. */
  const probe = (source: DataView, start: number, end: number, wanted: number): number => {
    const length = end - start;
    const home = SLOT_WORDS * (((wanted >>> 1) * capacity * 2 ** -31) | 0);
    for (let slot = home; ; slot = slot + SLOT_WORDS < slots.length ? slot + SLOT_WORDS : 0) {
      const key = slots[slot + 1]!;
      if (!key) return slot;
      if (slots[slot] !== wanted || slots[slot + 2]! - key !== length) continue;
      let at = 0;
      while (at + 4 <= length && view.getInt32(key + at, true) === source.getInt32(start + at, true)) at += 4;
      if (at + 4 > length && !firstBytes(view.getInt32(key + at, true) ^ source.getInt32(start + at, true), length - at))
        return slot;
    }
  };

  // A loop of its own, and a short one, so that its cache misses overlap.
  const insert = ({ entries }: Unpacked): void => {
    for (let entry = 0; entry < entries.length; entry += SLOT_WORDS) {
      const slot = probe(view, entries[entry + 1]!, entries[entry + 2]!, entries[entry]!);
      if (!slots[slot + 1]) for (let word = 0; word < SLOT_WORDS; word++) slots[slot + word] = entries[entry + word]!;
    }
  };
  insert(unpacked);

  return (heap, key) => {
    const start = heap.words[key]!;
    const end = heap.words[key + 1]!;
    const slot = probe(heap.view, start, end, hashBytes(heap.view, start, end));
    if (!slots[slot + 1]) return MISS;
    const from = slots[slot + 2]!;
    const length = slots[slot + 3]! - from;
    if (length > LONG_VALUE) return store(heap, bytes.subarray(from, from + length));
    if (length === 1 && bytes[from] === NOT_UTF8) return ABSENT;
    const out = heap.reserve(length);
    for (let at = 0; at < length; at += 4) heap.view.setInt32(out + at, view.getInt32(from + at, true), true);
    return heap.seal(out + length);
  };
};

/** The key of a lookup on several columns. */
export const joinKey = (heap: Heap, columns: readonly Value[]): Value => {
  heap.open();
  for (let column = 0; column < columns.length; column++) {
    if (column > 0) heap.appendByte(NOT_UTF8);
    heap.appendValue(columns[column]!);
  }
  return heap.close();
};

/** Undoes `joinKey`. */
export const keyTexts = (heap: Heap, key: Value): string[] => {
  const texts: string[] = [];
  const end = heap.words[key + 1]!;
  for (let start = heap.words[key]!, at = start; at <= end; at++) {
    if (at < end && heap.bytes[at] !== NOT_UTF8) continue;
    texts.push(heap.read(start, at));
    start = at + 1;
  }
  return texts;
};
