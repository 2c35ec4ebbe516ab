import type { Undoable } from "../contracts/journal.js";
import type { Keys } from "../contracts/program.js";
import type { RowState } from "../contracts/row-state.js";
import { tooManyKeys } from "../faults/catalogue/limits.js";
import { failure } from "../faults/error.js";
import type { Heap, Value } from "../memory/heap.js";
import { hashBytes } from "./lookup-table.js";

const MOST_KEY_BYTES = 2 ** 30;
const FIRST_SLOTS = 1 << 10;
/** A slot has a key's hash, and the word where its entry starts. */
const SLOT_WORDS = 2;
/** An entry has its claim, its length, and then the key, padded to whole words. */
const HEAD_WORDS = 2;
const FREE = -1;
/** The share of the slots that may be taken. */
const FULLEST = 0.75;

/** Moving the keys costs more than finding them, so a table that is still small grows in larger steps. */
const grownLength = (length: number): number => (length < 2 ** 20 ? 4 : 2) * length;

/** The keys that rows have claimed. They are kept whole, outside of the heap. */
export class KeySet implements Keys, Undoable {
  count = 0;
  holder = 0;
  /** Nothing reads it. It keeps V8 from leaving out what `expect` loads. */
  loaded = 0;
  private readonly state: RowState;
  private readonly user: string;
  private slots = new Int32Array(SLOT_WORDS * FIRST_SLOTS);
  private entries = new Int32Array(FIRST_SLOTS);
  /** An entry never starts at 0, which marks a free slot. */
  private used = 1;
  private keyCount = 0;

  constructor(state: RowState, user: string) {
    this.state = state;
    this.user = user;
  }

  expect(key: Value): void {
    const { view, words } = this.state.heap;
    this.loaded ^= this.slots[(hashBytes(view, words[key]!, words[key + 1]!) << 1) & (this.slots.length - 1)]!;
  }

  claim(key: Value): boolean {
    const entry = this.entryOf(this.state.heap, key);
    const holder = this.entries[entry]!;
    if (holder !== FREE) {
      this.holder = holder;
      return false;
    }
    this.entries[entry] = this.count++;
    this.state.journal.note(this, entry);
    return true;
  }

  /** The number that the key has been given. A new key gets this one, for good. */
  numberOf(key: Value, ifNew: number): number {
    const entry = this.entryOf(this.state.heap, key);
    if (this.entries[entry] === FREE) this.entries[entry] = ifNew;
    return this.entries[entry]!;
  }

  undo(entry: number): void {
    this.entries[entry] = FREE;
  }

  /** Finds the key's entry, or adds a free one. */
  private entryOf({ view, words }: Heap, key: Value): number {
    const { slots, entries } = this;
    const start = words[key]!;
    const length = words[key + 1]! - start;
    const hash = hashBytes(view, start, start + length);
    const mask = slots.length - 1;
    for (let slot = (hash << 1) & mask; ; slot = (slot + SLOT_WORDS) & mask) {
      const entry = slots[slot + 1]!;
      if (entry === 0) return this.insert(slot, hash, view, start, length);
      if (slots[slot] !== hash || entries[entry + 1] !== length) continue;
      let at = 0;
      while (at < length && entries[entry + HEAD_WORDS + (at >> 2)] === wordAt(view, start, at, length)) at += 4;
      if (at >= length) return entry;
    }
  }

  private insert(slot: number, hash: number, view: DataView, start: number, length: number): number {
    const entry = this.used;
    this.used += HEAD_WORDS + ((length + 3) >> 2);
    if (this.used > this.entries.length) this.growEntries();
    const { entries, slots } = this;
    entries[entry] = FREE;
    entries[entry + 1] = length;
    for (let at = 0; at < length; at += 4) entries[entry + HEAD_WORDS + (at >> 2)] = wordAt(view, start, at, length);
    slots[slot] = hash;
    slots[slot + 1] = entry;
    if (++this.keyCount * SLOT_WORDS > FULLEST * slots.length) this.growSlots();
    return entry;
  }

  private growEntries(): void {
    if (4 * this.used > MOST_KEY_BYTES) throw failure(tooManyKeys(this.user));
    const larger = new Int32Array(Math.min(grownLength(this.used), MOST_KEY_BYTES / 4));
    larger.set(this.entries);
    this.entries = larger;
  }

  private growSlots(): void {
    const old = this.slots;
    // A fresh page that is read before it is written costs the system two faults, so all are written first.
    const slots = new Int32Array(grownLength(old.length)).fill(0);
    const mask = slots.length - 1;
    for (let from = 0; from < old.length; from += SLOT_WORDS) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from]! << 1) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + SLOT_WORDS) & mask;
      slots[slot] = old[from]!;
      slots[slot + 1] = old[from + 1]!;
    }
    this.slots = slots;
  }
}

/** Four bytes of a key, with zeros past its end. */
function wordAt(view: DataView, start: number, at: number, length: number): number {
  const word = view.getInt32(start + at, true);
  return at + 4 <= length ? word : word & ((1 << ((length - at) << 3)) - 1);
}

export const distinctKeys = (state: RowState): Keys => new KeySet(state, "distinct");
