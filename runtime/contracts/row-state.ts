import type { Warn } from "../faults/fault.js";
import { ABSENT, type Heap, type Held, type Value } from "../memory/heap.js";
import type { RunOptions } from "../public-types.js";
import type { Host } from "./host.js";

/** The options that decide what a run gives. They are plain data, so a thread can have them too. */
export type JobOptions = Omit<RunOptions, "onProgress" | "onWarning" | "onReject">;

/** A `oncePerGroup` result, and the index of the row that gave it. */
export interface Memo extends Held {
  index: number;
}

/** Keys that rows have taken, for `distinct` or `unique`. A claim is pending until its row is written or rejected. */
export interface Claims {
  /** How many claims there have been. They are numbered in order. */
  readonly count: number;
  /** If the last key was refused because of a pending claim: that claim's number. */
  readonly blocker: number | undefined;
  /** Frees the keys of the pending claims in this range. */
  release(from?: number, to?: number): void;
  commit(to?: number): void;
}

/** Works out one `aggregate` for a row group at a time. */
export interface Accumulator {
  /** Gives the result, and starts again. */
  take(): Value;
}

export interface RunContext {
  /** The lookup tables that the caller gave, once they are read. */
  readonly tables: Map<unknown, unknown>;
  readonly host: Host;
  readonly heap: Heap;
  readonly options: JobOptions;
  readonly warn: Warn;
}

/** What row code knows of its run, and keeps from one row or input to the next. */
export class RowState implements RunContext {
  readonly host: Host;
  readonly heap: Heap;
  readonly options: JobOptions;
  readonly warn: Warn;
  readonly tables: Map<unknown, unknown>;
  readonly seed: number;
  readonly claims: Claims[] = [];
  readonly accumulators: Accumulator[] = [];
  /** The current row's physical line. */
  line = 0;
  /** The results of the accumulators for the current row's group, as neighbouring values. */
  totals: Value = ABSENT;
  index: number;
  groupFirstIndex: number;
  groupRows = 1;
  /** Whether `required` and `assert` apply. */
  asserting: boolean;
  /** Steps are running only to serve the filter, the row groups or `fillDown`, and must leave no trace. */
  rehearsing = false;
  /** The milliseconds that `randomDelay` has asked for. Whoever feeds the run waits them out. */
  owedMs = 0;
  private readonly kept = new Map<unknown, unknown>();
  private readonly memos: Memo[] = [];

  constructor({ host, heap, options, warn, tables }: RunContext) {
    this.tables = tables;
    this.host = host;
    this.heap = heap;
    this.options = options;
    this.warn = warn;
    this.seed = options.seed ?? Math.floor(Math.random() * 2 ** 53);
    this.index = options.startIndex ?? 0;
    this.groupFirstIndex = this.index;
    this.asserting = !options.disableAsserts;
  }

  beginRehearsal(): void {
    this.rehearsing = true;
    this.asserting = false;
  }

  /** What an aggregate takes from a row is checked, though the row may never be written. */
  beginGathering(): void {
    this.rehearsing = true;
  }

  endRehearsal(): void {
    this.rehearsing = false;
    this.asserting = !this.options.disableAsserts;
  }

  /** Something that lasts from one input to the next. */
  keep<Kept>(key: unknown, create: () => Kept): Kept {
    if (!this.kept.has(key)) this.kept.set(key, create());
    return this.kept.get(key) as Kept;
  }

  /** A value that lasts from one row to the next, and is absent at the start of each input. */
  heldForInput(key: string): Held {
    const held = this.keep(key, () => this.heap.hold({ value: ABSENT }));
    held.value = ABSENT;
    return held;
  }

  memo(name: string): Memo {
    return this.keep(`memo ${name}`, () => {
      const memo = this.heap.hold({ value: ABSENT, index: -1 });
      this.memos.push(memo);
      return memo;
    });
  }

  /** Takes back what rows that were not written have seeded. */
  forgetUnwritten(): void {
    this.groupFirstIndex = Math.min(this.groupFirstIndex, this.index);
    for (const memo of this.memos) if (memo.index >= this.index) memo.index = -1;
  }
}
