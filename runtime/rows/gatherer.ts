import type { RowCode } from "../contracts/program.js";
import type { RowState } from "../contracts/row-state.js";
import type { Value } from "../memory/heap.js";
import { KeyNumbers } from "../values/key-numbers.js";
import { FIRST_KEY } from "./row-store.js";

/** In place of the number of a `distinct` key, for a row that claims none. */
const NO_CLAIM = -1;
const GROUP = FIRST_KEY;
const CLAIM = FIRST_KEY + 1;

/** A row that `distinct` drops, and the earlier one with its key. */
export type Repeat = (held: number, twin: number) => void;

/** Brings the held rows with one key of `groupBy` together. `distinct` comes before that, so it is done here too. */
export class Gatherer {
  /** How many of a held row's key words are its. */
  readonly keyWords: number;
  readonly groups: KeyNumbers;
  /** The number of the last row's group, in the order of the input. */
  group = 0;
  private readonly state: RowState;
  private readonly claims: KeyNumbers | undefined;
  private claim = NO_CLAIM;

  constructor(state: RowState, isDistinct: boolean) {
    this.state = state;
    this.groups = new KeyNumbers(state, "groupBy");
    this.claims = isDistinct ? new KeyNumbers(state, "distinct") : undefined;
    this.keyWords = isDistinct ? 2 : 1;
  }

  /** These two work out the keys of the row that is to be held next. They may throw its Fault. */
  noteClaim(code: RowCode, row: Value, record: number): void {
    if (this.claims) this.claim = this.claims.numberOf(code.distinctKey!(row, record));
  }

  noteGroup(code: RowCode, row: Value, record: number): void {
    this.group = this.groups.numberOf(code.groupKey!(row, record));
  }

  mark(held: number, isAtFault: boolean): void {
    const { words } = this.state.heap;
    words[held + GROUP] = this.group;
    if (this.claims) words[held + CLAIM] = isAtFault ? NO_CLAIM : this.claim;
  }

  /** The rows that are no repeats, group by group, in the order of first sight. */
  gather(all: Int32Array, repeat: Repeat): Int32Array {
    const { words } = this.state.heap;
    const rows = this.claims ? this.withoutRepeats(all, repeat) : all;
    const groups = new Int32Array(rows.length);
    const sizes = new Int32Array(this.groups.count);
    for (let at = 0; at < rows.length; at++) groups[at] = words[rows[at]! + GROUP]!;
    for (let at = 0; at < rows.length; at++) sizes[groups[at]!]!++;
    const places = new Int32Array(this.groups.count).fill(-1);
    const gathered = new Int32Array(rows.length);
    for (let at = 0, free = 0; at < rows.length; at++) {
      const group = groups[at]!;
      if (places[group]! < 0) {
        places[group] = free;
        free += sizes[group]!;
      }
      gathered[places[group]!++] = rows[at]!;
    }
    return gathered;
  }

  private withoutRepeats(rows: Int32Array, repeat: Repeat): Int32Array {
    const { words } = this.state.heap;
    const holders = new Int32Array(this.claims!.count);
    let kept = 0;
    for (const held of rows) {
      const claim = words[held + CLAIM]!;
      if (claim !== NO_CLAIM && holders[claim] !== 0) repeat(held, holders[claim]!);
      else {
        if (claim !== NO_CLAIM) holders[claim] = held;
        rows[kept++] = held;
      }
    }
    return rows.subarray(0, kept);
  }
}
