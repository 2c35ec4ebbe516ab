/** What a search gives if no key occurs. It comes after every rank. */
export const NO_KEY = 0x7fffffff;

const ROOT = 0;

/**
 * Finds the first of many keys that occurs in a text, in one pass over the text (Aho and Corasick's automaton).
 * A state stands for the start of some key. The root is no state's child, so it also means "none".
 */
export class KeywordSearch {
  private readonly parents: Int32Array;
  private readonly lastBytes: Uint8Array;
  /** The state for the longest end of each state's text. */
  private readonly fallbacks: Int32Array;
  /** The first key that each state's text ends in. */
  private readonly ranks: Int32Array;
  /** Most of a text is read at the root, so its children need no hashing. */
  private readonly rootChildren = new Int32Array(256);
  /** The other states, hashed by parent and last byte. */
  private readonly slots: Int32Array;
  private readonly hashShift: number;
  private stateCount = 1;

  /** A key's rank is its index. Empty keys are never found. */
  constructor(keys: readonly Uint8Array[]) {
    const mostStates = keys.reduce((count, key) => count + key.length, 1);
    this.parents = new Int32Array(mostStates);
    this.lastBytes = new Uint8Array(mostStates);
    this.fallbacks = new Int32Array(mostStates);
    this.ranks = new Int32Array(mostStates).fill(NO_KEY);
    this.hashShift = Math.clz32(mostStates) - 1;
    this.slots = new Int32Array(2 ** (32 - this.hashShift));

    // All keys grow by a byte at a time, so a new state's fallback, which is shorter, is complete by then.
    const reached = new Int32Array(keys.length);
    let growing = [...keys.keys()];
    for (let depth = 0; growing.length > 0; depth++) {
      growing = growing.filter((rank) => keys[rank]!.length > depth);
      for (const rank of growing) {
        const key = keys[rank]!;
        const state = this.child(reached[rank]!, key[depth]!) || this.addChild(reached[rank]!, key[depth]!);
        reached[rank] = state;
        if (key.length === depth + 1) this.ranks[state] = Math.min(this.ranks[state]!, rank);
      }
    }
  }

  firstRank(bytes: Uint8Array, start: number, end: number): number {
    const { ranks, rootChildren } = this;
    let first = NO_KEY;
    let state = ROOT;
    for (let at = start; at < end; at++) {
      state = state === ROOT ? rootChildren[bytes[at]!]! : this.next(state, bytes[at]!);
      if (ranks[state]! < first) first = ranks[state]!;
    }
    return first;
  }

  private next(from: number, byte: number): number {
    for (let state = from; ; state = this.fallbacks[state]!) {
      const child = this.child(state, byte);
      if (child !== ROOT || state === ROOT) return child;
    }
  }

  private child(parent: number, byte: number): number {
    return parent === ROOT ? this.rootChildren[byte]! : this.slots[this.slotOf(parent, byte)]!;
  }

  /** The slot that holds the child, or the free one where it would go. */
  private slotOf(parent: number, byte: number): number {
    const { slots, parents, lastBytes } = this;
    for (let slot = Math.imul((parent << 8) | byte, 0x9e3779b1) >>> this.hashShift; ; slot = (slot + 1) & (slots.length - 1)) {
      const state = slots[slot]!;
      if (state === ROOT || (parents[state] === parent && lastBytes[state] === byte)) return slot;
    }
  }

  private addChild(parent: number, byte: number): number {
    const state = this.stateCount++;
    const fallback = parent === ROOT ? ROOT : this.next(this.fallbacks[parent]!, byte);
    this.parents[state] = parent;
    this.lastBytes[state] = byte;
    this.fallbacks[state] = fallback;
    this.ranks[state] = this.ranks[fallback]!;
    if (parent === ROOT) this.rootChildren[byte] = state;
    else this.slots[this.slotOf(parent, byte)] = state;
    return state;
  }
}
