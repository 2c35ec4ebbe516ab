import { Fate, lineOfEntry, type RowTable } from "../contracts/batch.js";
import type { Bound, RowCode } from "../contracts/program.js";
import type { Value } from "../memory/heap.js";
import type { Mapper } from "../rows/mapper.js";
import { Batch } from "./batch.js";

/** The code of a mapping that works on batches. */
export interface BatchRowCode extends RowCode {
  /** The filter, and the steps that depend on nothing but their own row or group. */
  batch(batch: Batch): void;
  /** In place of `map`, for a row that is ready: the other steps. */
  finish?(row: Value, record: number): void;
}

/** Fewer rows are quicker one by one. */
export const LEAST_ROWS = 32;
const LONGEST_PAUSE = 64;

/** Has the rows of a table worked on before their turn, while that pays. */
export class LookAhead {
  /** It is made with the first table that is large enough, so that a small run pays nothing. */
  batch!: Batch;
  private readonly mapper: Mapper;
  private table: RowTable = { entries: 0, count: 0, firstLine: 0 };
  private bound: Bound | undefined;
  /** How many of the last batch's rows have not left it. */
  private taken = 0;
  /** So many tables are passed over, and twice as many if the next batch also loses most of its rows. */
  private toPass = 0;
  private pause = 0;
  private hasJustWorked = false;

  constructor(mapper: Mapper) {
    this.mapper = mapper;
  }

  mayWork(table: RowTable): boolean {
    return this.mapper.state.heap.kernels !== undefined && table.count >= LEAST_ROWS;
  }

  /** Returns whether the table has become the batch. */
  work(table: RowTable, bound: Bound): boolean {
    if (!this.mayWork(table) || this.pauses()) return false;
    this.batch ??= new Batch(this.mapper.state.heap, this.mapper);
    if (bound !== this.bound) this.batch.beginInput(bound.input.recordSize);
    this.bound = bound;
    this.table = table;
    this.taken = 0;
    this.batch.open(table);
    (bound.code as BatchRowCode).batch(this.batch);
    const { lineWord, state } = this.mapper;
    for (let index = 0; lineWord && index < table.count; index++)
      state.heap.words[this.batch.recordOf(index) + lineWord] = this.lineOf(index);
    return true;
  }

  lineOf(index: number): number {
    return lineOfEntry(this.batch.heap, this.table, index);
  }

  noteTaken(count: number): void {
    this.taken += count;
  }

  /** For rows that need nothing more. It is a `TakeRun`. */
  queueReady(from: number, end = this.batch.count): number {
    const { batch, mapper } = this;
    let index = from;
    while (index < end && batch.fateOf(index) !== Fate.left) {
      const stop = batch.queue(index, end, mapper.record, mapper.queueLimit);
      mapper.acceptFinished(batch.top >> 2, stop - index);
      index = stop;
    }
    this.noteTaken(index - from);
    return index;
  }

  private pauses(): boolean {
    if (this.hasJustWorked) {
      const hasLostMost = 2 * this.taken < this.table.count;
      this.pause = hasLostMost ? Math.min(2 * this.pause + 1, LONGEST_PAUSE) : 0;
      this.toPass = this.pause;
    }
    this.hasJustWorked = this.toPass === 0;
    if (!this.hasJustWorked) this.toPass--;
    return !this.hasJustWorked;
  }
}
