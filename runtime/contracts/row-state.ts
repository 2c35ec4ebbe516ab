import type { Warn } from "../faults/fault.js";
import { ABSENT, type Heap, type Held, type Value } from "../memory/heap.js";
import type { RunOptions } from "../public-types.js";
import { Debts } from "./debts.js";
import type { Host } from "./host.js";
import { Journal, type Undoable } from "./journal.js";

/** The options that decide what a run gives. They are plain data, so a thread can have them too. */
export type JobOptions = Omit<RunOptions, "onProgress" | "onWarning" | "onReject"> & { params?: object | undefined };

/** A `oncePerGroup` result, and the index of the row that gave it. */
export class Memo implements Held, Undoable {
  value = ABSENT;
  index = -1;
  private readonly state: RowState;

  constructor(state: RowState) {
    this.state = state;
  }

  seed(value: Value): void {
    this.value = value;
    this.index = this.state.index;
    this.state.journal.note(this, 0);
  }

  undo(): void {
    this.index = -1;
  }
}

/** Works out one `aggregate` for a row group at a time. */
export interface Accumulator {
  /** Gives the result, and starts again. */
  take(): Value;
}

export interface RunContext {
  readonly params: ReadonlyMap<string, string> | undefined;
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
  readonly params: ReadonlyMap<string, string> | undefined;
  readonly seed: number;
  readonly journal = new Journal();
  readonly debts: Debts;
  readonly accumulators: Accumulator[] = [];
  /** Whether `required`, `assert` and `unique` apply. */
  readonly asserting: boolean;
  /** The current row's physical line. */
  line = 0;
  /** The results of the accumulators for the current row's group, as neighbouring values. */
  totals: Value = ABSENT;
  index: number;
  groupFirstIndex: number;
  groupRows = 1;
  /** How many groups have a written row, with the current one. Rows that a batch finishes are not counted. */
  groupNumber = 0;
  /** The item of `rows` that the current row is made for. */
  item = 0;
  /** The heap's values below this are an earlier stage's, and must not be recycled. */
  heapFloor = 0;
  /** The milliseconds that `randomDelay` has asked for. Whoever feeds the run waits them out. */
  owedMs = 0;
  private readonly kept = new Map<unknown, unknown>();
  private readonly memos: Memo[] = [];
  private readonly aboves: Record<InputPhase, Held[]> = { read: [], written: [] };

  constructor({ host, heap, options, warn, tables, params }: RunContext) {
    this.params = params;
    this.tables = tables;
    this.host = host;
    this.heap = heap;
    this.options = options;
    this.warn = warn;
    this.seed = options.seed ?? Math.floor(Math.random() * 2 ** 53);
    this.debts = new Debts(heap);
    this.index = options.startIndex ?? 0;
    this.groupFirstIndex = this.index;
    this.asserting = !options.disableAsserts;
  }

  param(name: string): string {
    return this.params!.get(name)!;
  }

  /** Something that lasts from one input to the next. */
  keep<Kept>(key: unknown, create: () => Kept): Kept {
    if (!this.kept.has(key)) this.kept.set(key, create());
    return this.kept.get(key) as Kept;
  }

  /** What a `fillDown` has last seen, in the phase where it runs. */
  above(key: string, phase: InputPhase): Held {
    return this.keep(key, () => {
      const held = this.heap.hold({ value: ABSENT });
      this.aboves[phase].push(held);
      return held;
    });
  }

  /** The rows of another input have reached this phase. */
  beginInput(phase: InputPhase): void {
    for (const held of this.aboves[phase]) held.value = ABSENT;
  }

  memo(name: string): Memo {
    return this.keep(`memo ${name}`, () => {
      const memo = this.heap.hold(new Memo(this));
      this.memos.push(memo);
      return memo;
    });
  }

  /** Goes on at the start of a row group, somewhere else in the input. */
  skipToIndex(index: number): void {
    this.index = index;
    this.groupFirstIndex = index;
    for (const memo of this.memos) memo.undo();
  }
}

/** While a row group is held, the rows that are read and those that are written may be of different inputs. */
export type InputPhase = "read" | "written";
