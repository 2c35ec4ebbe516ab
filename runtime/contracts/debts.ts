// A step may be worked out before anyone knows whether its row will be written. What would fail or show then is owed instead.

import { asFault, Fault } from "../faults/fault.js";
import type { Heap, Value } from "../memory/heap.js";
import { NOT_YET } from "../memory/packed.js";
import { fromText, toText } from "../memory/text.js";
import { DEBTS_WORD } from "./output.js";

/** How much of a step's debts is due. Each level includes those before it. */
export const Due = { nothing: 0, errors: 1, checks: 2, effects: 3 } as const;
export type Due = (typeof Due)[keyof typeof Due];

export interface Debt {
  readonly step: number;
  readonly due: Due;
  /** A fault to throw, or something to do. It holds nothing in the heap, so it can wait for any number of batches. */
  readonly what: Fault | (() => void);
}

/** The debts of this batch's rows. Few have any, and a record has only the number of its list. */
export class Debts {
  private readonly heap: Heap;
  private lists: Debt[][] = [];

  constructor(heap: Heap) {
    this.heap = heap;
  }

  of(record: number): Debt[] | undefined {
    const list = this.heap.words[record + DEBTS_WORD]!;
    return list === NOT_YET ? undefined : this.lists[list];
  }

  assign(record: number, debts: Debt[]): Debt[] {
    this.heap.words[record + DEBTS_WORD] = this.lists.push(debts) - 1;
    return debts;
  }

  /** The step has failed, so it has no value. */
  oweError(record: number, step: number, error: unknown): void {
    this.owe(record, { step, due: Due.errors, what: asFault(error) });
  }

  oweCheck(record: number, step: number, error: unknown): void {
    this.owe(record, { step, due: Due.checks, what: asFault(error) });
  }

  oweEffect(record: number, step: number, value: Value, effect: (value: Value) => void): void {
    const text = toText(this.heap, value);
    this.owe(record, { step, due: Due.effects, what: () => effect(fromText(this.heap, text)) });
  }

  settle(record: number, step: number, due: Due): void {
    if (this.heap.words[record + DEBTS_WORD] !== NOT_YET) this.pay(this.of(record)!, step, due);
  }

  endBatch(): void {
    if (this.lists.length > 0) this.lists = [];
  }

  private owe(record: number, debt: Debt): void {
    (this.of(record) ?? this.assign(record, [])).push(debt);
  }

  private pay(debts: readonly Debt[], step: number, due: Due): void {
    for (const debt of debts) {
      if (debt.step !== step || debt.due > due) continue;
      if (debt.what instanceof Fault) throw debt.what;
      debt.what();
    }
  }
}
