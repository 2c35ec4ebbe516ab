import { encode, LF, NOT_UTF8, TAB } from "../bytes.js";
import { ABSENT, type Heap, store, type Value } from "../memory/heap.js";
import { firstBytes } from "../memory/text.js";

/** What `find` gives for a key that is not there. */
export const MISS: Value = -1;

const BACKSLASH = 0x5c;
/** By the letter after a backslash. A comma separates the columns of a key, and a lone one is an absent value. */
const ESCAPED: Readonly<Record<number, number>> = { 44: NOT_UTF8, 92: BACKSLASH, 110: LF, 116: TAB };
const SLACK = 8;
const SLOT_WORDS = 4;
const SLOTS_PER_ENTRY = 1.5;
const LONG_VALUE = 64;

/** One line of a packed table: a key, a tab and a value. */
export function packEntry(key: readonly string[], value: string | null): string {
  const guard = (text: string): string => text.replace(/[\\\t\n]/g, (mark) => JSON.stringify(mark).slice(1, -1));
  return `${key.map(guard).join("\\,")}\t${value === null ? "\\," : guard(value)}`;
}

function hash(view: DataView, start: number, end: number): number {
  let mixed = end - start;
  let at = start;
  for (; at + 4 <= end; at += 4) mixed = Math.imul(mixed ^ (mixed >>> 15) ^ view.getInt32(at, true), 0x9e3779b1);
  mixed = Math.imul(mixed ^ (mixed >>> 15) ^ firstBytes(view.getInt32(at, true), end - at), 0x85ebca6b);
  return mixed ^ (mixed >>> 16);
}

/** A hash table that is probed with a cell's bytes. It never changes, so runs can share it. */
export class LookupTable {
  private readonly bytes: Uint8Array;
  private readonly view: DataView;
  /** Four words a slot, so that a probe touches one cache line: hash, key start, value start, value end. */
  private readonly slots: Int32Array;
  private readonly capacity: number;

  /** Each block holds packed entries, one a line. Of equal keys the first wins. */
  constructor(blocks: readonly string[]) {
    const encoded = blocks.map(encode);
    this.bytes = new Uint8Array(encoded.reduce((size, block) => size + block.length, 1 + SLACK));
    this.view = new DataView(this.bytes.buffer);
    // A key never starts at 0, which marks a free slot.
    let end = 1;
    const parsed = encoded.map((block) => {
      const entries = this.unpack(block, end);
      end = entries.at(-1)!;
      return entries;
    });
    this.capacity = 8 + Math.ceil((SLOTS_PER_ENTRY * parsed.reduce((words, entries) => words + entries.length, 0)) / SLOT_WORDS);
    this.slots = new Int32Array(SLOT_WORDS * this.capacity);
    for (const entries of parsed) this.insert(entries);
  }

  find(heap: Heap, key: Value): Value {
    const start = heap.words[key]!;
    const end = heap.words[key + 1]!;
    const slot = this.probe(heap.view, start, end, hash(heap.view, start, end));
    const { slots, view } = this;
    if (slots[slot + 1] === 0) return MISS;
    const from = slots[slot + 2]!;
    const length = slots[slot + 3]! - from;
    if (length > LONG_VALUE) return store(heap, this.bytes.subarray(from, from + length));
    if (length === 1 && this.bytes[from] === NOT_UTF8) return ABSENT;
    const out = heap.reserve(length);
    const target = heap.view;
    for (let at = 0; at < length; at += 4) target.setInt32(out + at, view.getInt32(from + at, true), true);
    return heap.seal(out + length);
  }

  /** The slot that holds the key, or the free one where it would go. */
  private probe(source: DataView, start: number, end: number, wanted: number): number {
    const { slots, view } = this;
    const length = end - start;
    for (let slot = this.home(wanted); ; slot = slot + SLOT_WORDS < slots.length ? slot + SLOT_WORDS : 0) {
      const key = slots[slot + 1]!;
      if (key === 0) return slot;
      if (slots[slot] !== wanted || slots[slot + 2]! - key !== length) continue;
      let difference = 0;
      let at = 0;
      for (; at + 4 <= length; at += 4) difference |= view.getInt32(key + at, true) ^ source.getInt32(start + at, true);
      if ((difference | firstBytes(view.getInt32(key + at, true) ^ source.getInt32(start + at, true), length - at)) === 0)
        return slot;
    }
  }

  private home(hashed: number): number {
    return SLOT_WORDS * (((hashed >>> 1) * this.capacity * 2 ** -31) | 0);
  }

  /** Copies a block's text to `first`, and returns its entries in the form of slots. */
  private unpack(block: Uint8Array, first: number): Int32Array {
    const { bytes, view } = this;
    const entries: number[] = [];
    let out = first;
    let key = out;
    let value = out;
    for (let at = 0; at <= block.length; at++) {
      const byte = at < block.length ? block[at]! : LF;
      if (byte === TAB) value = out;
      else if (byte !== LF) bytes[out++] = byte === BACKSLASH ? ESCAPED[block[++at]!]! : byte;
      else {
        entries.push(hash(view, key, value), key, value, out);
        key = out;
      }
    }
    return new Int32Array(entries);
  }

  /** A loop of its own, and a short one, so that its cache misses overlap. */
  private insert(entries: Int32Array): void {
    const { slots, view } = this;
    for (let entry = 0; entry < entries.length; entry += SLOT_WORDS) {
      const slot = this.probe(view, entries[entry + 1]!, entries[entry + 2]!, entries[entry]!);
      if (slots[slot + 1] === 0) for (let word = 0; word < SLOT_WORDS; word++) slots[slot + word] = entries[entry + word]!;
    }
  }
}

/** Builds the table when a run first needs it, so that importing a mapper stays cheap. */
export function lazyTable(blocks: readonly string[]): () => LookupTable {
  let table: LookupTable | undefined;
  return () => {
    table ??= new LookupTable(blocks);
    return table;
  };
}

/** The key of a lookup on several columns. */
export function joinKey(heap: Heap, columns: readonly Value[]): Value {
  heap.open();
  for (let column = 0; column < columns.length; column++) {
    if (column > 0) heap.appendByte(NOT_UTF8);
    heap.appendValue(columns[column]!);
  }
  return heap.close();
}
