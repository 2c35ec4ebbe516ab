import type { Warn } from "../errors.js";
import { ABSENT, type Heap, type Held } from "../memory/heap.js";
import type { RunOptions } from "../public-types.js";

/** A `oncePerGroup` result, and the index of the row that gave it. */
export interface Memo extends Held {
  index: number;
}

/** What row code knows of its run. */
export class RowState {
  readonly heap: Heap;
  readonly options: RunOptions;
  readonly warn: Warn;
  readonly seed: number;
  index: number;
  groupFirstIndex: number;
  groupRows = 1;
  /** Whether `required` and `assert` apply. */
  asserting: boolean;
  /** Steps are running only to serve the filter, the row groups or `fillDown`, and must leave no trace. */
  rehearsing = false;
  /** The milliseconds that `randomDelay` has asked for. Whoever feeds the run waits them out. */
  owedMs = 0;
  private readonly memos = new Map<string, Memo>();
  private readonly shared = new Map<unknown, unknown>();

  constructor(heap: Heap, options: RunOptions, warn: Warn) {
    this.heap = heap;
    this.options = options;
    this.warn = warn;
    this.seed = options.seed ?? Math.floor(Math.random() * 2 ** 53);
    this.index = this.groupFirstIndex = options.startIndex ?? 0;
    this.asserting = !options.disableAsserts;
  }

  /** Something that lasts from one input to the next. */
  keep<Kept>(key: unknown, create: () => Kept): Kept {
    if (!this.shared.has(key)) this.shared.set(key, create());
    return this.shared.get(key) as Kept;
  }

  memo(name: string): Memo {
    if (!this.memos.has(name)) this.memos.set(name, this.heap.hold({ value: ABSENT, index: -1 }));
    return this.memos.get(name)!;
  }

  /** Takes back what the current row seeded. */
  forgetRow(): void {
    for (const memo of this.memos.values()) if (memo.index === this.index) memo.index = -1;
  }

  beginRehearsal(): void {
    this.rehearsing = true;
    this.asserting = false;
  }

  endRehearsal(): void {
    this.rehearsing = false;
    this.asserting = !this.options.disableAsserts;
  }
}
