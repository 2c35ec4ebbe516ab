import { type KeyWatch, WATCHED_GROUPS } from "../contracts/program.js";
import { keyCameBack } from "../faults/catalogue/rows.js";
import type { Place, Warn } from "../faults/fault.js";

const LONGEST_KEPT = 128;

/** A long key is kept as its length and two hashes, so that memory is bounded. */
function shortened(text: string): string {
  if (text.length <= LONGEST_KEPT) return text;
  let [one, other] = [1, 1];
  for (let at = 0; at < text.length; at++) {
    one = Math.imul(one ^ text.charCodeAt(at), 0x01000193);
    other = Math.imul(other ^ (other >>> 15) ^ text.charCodeAt(at), 0x2c1b3c6d);
  }
  return `${text.length} ${one} ${other}`;
}

/** Warns once, of the first key that starts a second row group. */
class FirstRepeat implements KeyWatch {
  isOpen = true;
  private readonly warn: Warn;
  private readonly starts = new Map<string, Place>();

  constructor(warn: Warn) {
    this.warn = warn;
  }

  note(key: readonly string[], place: Place): void {
    if (!this.isOpen) return;
    const { starts } = this;
    const kept = shortened(JSON.stringify(key));
    const first = starts.get(kept);
    starts.set(kept, place);
    this.isOpen = !first && starts.size < WATCHED_GROUPS;
    if (!this.isOpen) starts.clear();
    if (first) this.warn(keyCameBack(key, first, place));
  }
}

export function watchKeys(warn: Warn): KeyWatch {
  return new FirstRepeat(warn);
}
