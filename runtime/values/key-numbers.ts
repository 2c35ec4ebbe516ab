import type { RowState } from "../contracts/row-state.js";
import type { Heap, Value } from "../memory/heap.js";
import { KeySet } from "./key-set.js";

/** A slot has a short key in two words, the last byte of which is its length plus one, and then the key's number. */
const SLOT_WORDS = 3;
const LONGEST_SHORT = 7;
const FIRST_SLOTS = 1 << 10;
/** More than this do not stay in the processor's cache. */
export const MOST_CACHED_KEYS = 1 << 13;
/** In place of a short key's second word. */
const IS_LONG = 0;

function hashOf(low: number, high: number): number {
  const mixed = Math.imul(low, 0x9e3779b1) ^ Math.imul(high ^ (low >>> 17), 0x85ebca6b);
  return Math.imul(mixed ^ (mixed >>> 15), 0xc2b2ae35) >>> 4;
}

/** Numbers keys from 0, in the order of first sight. Most keys are short, and finding one of those touches one place in memory. */
export class KeyNumbers {
  count = 0;
  /** Nothing reads it. It keeps V8 from leaving out loads that are made ahead. */
  loaded = 0;
  private readonly heap: Heap;
  private readonly long: KeySet;
  private slots = new Int32Array(SLOT_WORDS * FIRST_SLOTS);
  private mask = FIRST_SLOTS - 1;
  private shortCount = 0;
  /** The two words of each key that is being looked at. */
  private halves = new Int32Array(2);

  constructor(state: RowState, user: string) {
    this.heap = state.heap;
    this.long = new KeySet(state, user);
  }

  numberOf(key: Value): number {
    this.split(key, 0);
    return this.find(key, 0);
  }

  /** The same for the first so many keys. It waits for the memory of all of them at once. */
  numberAll(keys: Int32Array, count: number, numbers: Int32Array): void {
    if (this.halves.length < 2 * count) this.halves = new Int32Array(2 * keys.length);
    const { halves, slots, mask } = this;
    for (let at = 0; at < count; at++) this.split(keys[at]!, 2 * at);
    if (this.count > MOST_CACHED_KEYS) {
      let loaded = 0;
      for (let at = 0; at < count; at++) numbers[at] = SLOT_WORDS * (hashOf(halves[2 * at]!, halves[2 * at + 1]!) & mask);
      for (let at = 0; at < count; at++) loaded ^= slots[numbers[at]!]! ^ slots[numbers[at]! + SLOT_WORDS - 1]!;
      this.loaded = loaded;
      for (let at = 0; this.shortCount < this.count && at < count; at++)
        if (halves[2 * at + 1] === IS_LONG) this.long.expect(keys[at]!);
    }
    for (let at = 0; at < count; at++) numbers[at] = this.find(keys[at]!, 2 * at);
  }

  private split(key: Value, at: number): void {
    const { words, view } = this.heap;
    const start = words[key]!;
    const length = words[key + 1]! - start;
    const low = view.getInt32(start, true);
    const high = length > 4 ? view.getInt32(start + 4, true) & ((1 << ((length - 4) << 3)) - 1) : 0;
    this.halves[at] = length < 4 ? low & ((1 << (length << 3)) - 1) : low;
    this.halves[at + 1] = length > LONGEST_SHORT ? IS_LONG : high | ((length + 1) << 24);
  }

  private find(key: Value, at: number): number {
    const low = this.halves[at]!;
    const high = this.halves[at + 1]!;
    if (high === IS_LONG) {
      const number = this.long.numberOf(key, this.count);
      if (number === this.count) this.count++;
      return number;
    }
    const slot = this.slotOf(low, high);
    if (this.slots[slot + 1] !== 0) return this.slots[slot + 2]!;
    this.fill(slot, low, high, this.count);
    if (2 * ++this.shortCount > this.mask) this.grow();
    return this.count++;
  }

  /** The slot that has the key, or else the free one where it belongs. */
  private slotOf(low: number, high: number): number {
    const { slots, mask } = this;
    for (let place = hashOf(low, high) & mask; ; place = (place + 1) & mask) {
      const slot = SLOT_WORDS * place;
      if ((slots[slot + 1] === high && slots[slot] === low) || slots[slot + 1] === 0) return slot;
    }
  }

  private fill(slot: number, low: number, high: number, number: number): void {
    this.slots[slot] = low;
    this.slots[slot + 1] = high;
    this.slots[slot + 2] = number;
  }

  private grow(): void {
    const old = this.slots;
    const factor = this.mask < 2 ** 18 ? 4 : 2;
    // A fresh page that is read before it is written costs the system two faults, so all are written first.
    this.slots = new Int32Array(factor * old.length).fill(0);
    this.mask = factor * (this.mask + 1) - 1;
    for (let from = 0; from < old.length; from += SLOT_WORDS)
      if (old[from + 1] !== 0) this.fill(this.slotOf(old[from]!, old[from + 1]!), old[from]!, old[from + 1]!, old[from + 2]!);
  }
}
