import type { Debt } from "../contracts/debts.js";
import { DEBTS_WORD, FIRST_STEP_WORD } from "../contracts/output.js";
import type { KeyBytes } from "../contracts/program.js";
import type { RowState } from "../contracts/row-state.js";
import type { Heap, Value } from "../memory/heap.js";
import { Packer, type Unpacker } from "../memory/packed.js";
import { FIRST_KEY, LINE, RowStore } from "./row-store.js";

/** Where a row comes from, and where its early results are. */
export interface RowOrigin {
  /** The input's number in the run. */
  readonly input: number;
  readonly cells: number;
  readonly record: number;
  readonly recordSize: number;
}

/** The rows that wait to be sorted or gathered, each with its line, its sort key, and what has been worked out for it. */
export class WaitingRows {
  readonly store: RowStore;
  private readonly state: RowState;
  private readonly heap: Heap;
  private readonly keepsEarly: boolean;
  /** So many words of a row's key are its group's, and come before those of its sort key. */
  private readonly groupWords: number;
  private readonly packer = new Packer();
  private readonly debts = new Map<number, Debt[]>();

  constructor(state: RowState, groupWords: number, { keepsEarly = false }: { readonly keepsEarly?: boolean }) {
    this.state = state;
    this.heap = state.heap;
    this.store = new RowStore(state.heap);
    this.groupWords = groupWords;
    this.keepsEarly = keepsEarly;
  }

  /** Returns the number by which the row is known from then on. */
  hold(origin: RowOrigin, row: Value, line: number, flags: number, key?: KeyBytes): number {
    const { heap, store, groupWords } = this;
    const sortWords = key ? (key.length + 3) >> 2 : 0;
    const isPlain = !this.keepsEarly && !heap.hasMarks;
    const held =
      (isPlain ? store.add(row, origin.cells, flags, origin.input, groupWords + sortWords) : undefined) ??
      this.holdPacked(origin, row, groupWords + sortWords);
    const { words } = heap;
    words[held + LINE] = line;
    if (!key) return held;
    key.view.setInt32(key.length, 0);
    for (let word = 0; word < sortWords; word++) words[held + FIRST_KEY + groupWords + word] = key.view.getInt32(4 * word);
    return held;
  }

  lineOf(held: number): number {
    return this.heap.words[held + LINE]!;
  }

  /** `early` has given the row's cells, and goes on with its results. */
  restoreEarly(held: number, early: Unpacker, record: number, recordSize: number): void {
    for (let word = FIRST_STEP_WORD; word < recordSize; word++) this.heap.setWord(record + word, early.value());
    if (this.debts.has(held)) this.state.debts.assign(record, this.debts.get(held)!);
  }

  private holdPacked({ input, cells, record, recordSize }: RowOrigin, row: Value, keyWords: number): number {
    const { heap, packer } = this;
    const end = this.keepsEarly ? recordSize : 0;
    packer.length = 0;
    packer.cells(heap, row, cells);
    for (let word = FIRST_STEP_WORD; word < end; word++) packer.value(heap, heap.words[record + word]!);
    const held = this.store.addPacked(packer, input, keyWords);
    const debts = end > DEBTS_WORD ? this.state.debts.of(record) : undefined;
    if (debts) this.debts.set(held, debts);
    return held;
  }
}
