import { Fate, MOST_TABLE_ROWS, type RowTable } from "../contracts/batch.js";
import { DEBTS_WORD, ROW_WORD } from "../contracts/output.js";
import { type Heap, SLACK, type Value } from "../memory/heap.js";
import { NOT_YET } from "../memory/packed.js";
import { ROWS_HEX } from "../simd/batch-rows.built.js";
import { linkKernels } from "../simd/link.js";

/** The address of a value for each row of a batch. */
export type Texts = number & { readonly of: "texts" };
/** The address of a 1 or a 0 for each row. */
export type Tests = number & { readonly of: "tests" };
/** The address of an exact number for each row. */
export type Numbers = number & { readonly of: "numbers" };

/** What a kernel gives where it is not sure. It spreads to all that depends on it, and the row code then decides. */
export const DECLINED = -1;

// The words of `Batch`, in simd/assembly/batch/vectors.ts.
const RECORDS = 0;
const RECORD_SIZE = 1;
const SLOTS_END = 2;
const FATES = 3;
const SELECTION = 4;
const SELECTION_END = 5;
const TOP = 6;
const LIMIT = 7;
const TASK_BYTES = 32;

const WORDS_BYTES = 4 * MOST_TABLE_ROWS;
const NUMBERS_BYTES = 4 * WORDS_BYTES;
/** A kernel may write this much for each row without looking at its room. */
const BYTES_PER_ROW = 40;
const MOST_ROOM = 1 << 20;

/** The exports of simd/assembly/batch/rows.ts, where each is described. */
interface RowKernels {
  open(task: number, table: number): number;
  loadWord(task: number, out: Texts, word: number, offset: number): void;
  storeWord(task: number, values: Texts, word: number, declined: number): number;
  dropFailing(task: number, tests: Tests, declined: number): number;
  listDeclined(task: number, values: Texts, declined: number): number;
  narrow(task: number): void;
  queue(task: number, firstSlot: number, endSlot: number): number;
}

/** The row code for what a kernel has declined, or cannot do at all. */
export type ForRow<Result> = (row: Value, record: number) => Result;

/** A set of kernels, with the methods that generated code calls. */
type Kit<Made> = new (batch: Batch) => Made;

/** The rows of one table, which are worked on a column at a time. Nothing that it does leaves a trace outside of its records. */
export class Batch {
  readonly heap: Heap;
  readonly collectsRejects: boolean;
  /** The address that every kernel takes first. */
  readonly task: number;
  count = 0;
  /** How many rows have been handed to the row code, for one step each. */
  declined = 0;
  /** How many inputs have begun. */
  inputs = 0;
  /** The keys of `distinct`, if the batch has all that they are made of. */
  keys: Texts | undefined;
  /** What the row code has thrown for the rows that have left, by their index. */
  readonly errors = new Map<number, unknown>();
  private readonly kernels: RowKernels;
  private readonly fates: number;
  private readonly selection: number;
  private readonly declinedSlots: number;
  private readonly kits = new Map<Kit<unknown>, unknown>();
  private readonly pool: number[] = [];
  /** So many of the pool's vectors are in use, and so many of those last until the next batch. */
  private used = 0;
  private lasting = 0;
  private records = 0;
  private recordSize = 0;
  private rowBytes = 0;

  constructor(heap: Heap, { collectsRejects }: { readonly collectsRejects: boolean }) {
    this.heap = heap;
    this.collectsRejects = collectsRejects;
    this.kernels = this.link(ROWS_HEX);
    this.task = heap.allocate(TASK_BYTES);
    this.fates = heap.allocate(WORDS_BYTES);
    this.selection = heap.allocate(WORDS_BYTES);
    this.declinedSlots = heap.allocate(WORDS_BYTES);
    this.set(FATES, this.fates);
    this.set(SELECTION, this.selection);
  }

  /** Where the last kernel stopped writing. */
  get top(): number {
    return this.heap.words[(this.task >> 2) + TOP]!;
  }

  link<Exports>(hex: string): Exports {
    return linkKernels<Exports>(this.heap.kernels!, hex);
  }

  use<Made>(kit: Kit<Made>): Made {
    if (!this.kits.has(kit)) this.kits.set(kit, new kit(this));
    return this.kits.get(kit) as Made;
  }

  beginInput(recordSize: number): void {
    this.inputs++;
    this.recordSize = recordSize;
    this.records = this.heap.region(this, recordSize * WORDS_BYTES + SLACK) >> 2;
    this.set(RECORDS, 4 * this.records);
    this.set(RECORD_SIZE, recordSize);
  }

  open({ entries, count }: RowTable): void {
    this.count = count;
    if (this.errors.size > 0) this.errors.clear();
    this.used = 0;
    this.lasting = 0;
    this.set(SLOTS_END, 4 * count);
    this.rowBytes = this.kernels.open(this.task, 4 * entries);
  }

  fateOf(index: number): Fate {
    return this.heap.words[(this.fates >> 2) + index] as Fate;
  }

  drop(index: number): void {
    this.heap.words[(this.fates >> 2) + index] = Fate.dropped;
  }

  /** Hands the row to the row code, unless the filter has dropped it. */
  leave(index: number): void {
    if (this.fateOf(index) === Fate.ready) this.heap.words[(this.fates >> 2) + index] = Fate.left;
  }

  recordOf(index: number): number {
    return this.records + index * this.recordSize;
  }

  /** Room for a result. It is good until `freeVectors`. */
  vector<Vector extends Texts | Tests | Numbers>(): Vector {
    this.pool[this.used] ??= this.heap.allocate(NUMBERS_BYTES);
    return this.pool[this.used++] as Vector;
  }

  /** The vectors so far are needed for the rest of the batch. */
  keepVectors(): void {
    this.lasting = this.used;
  }

  freeVectors(): void {
    this.used = this.lasting;
  }

  /** For a kernel that makes values. `endWriting` must follow it. */
  beginWriting(): void {
    const { heap } = this;
    const margin = BYTES_PER_ROW * this.count;
    const room = Math.min(this.rowBytes >>> 0, MOST_ROOM) + margin;
    heap.reserve(room + margin);
    this.set(TOP, heap.top);
    this.set(LIMIT, heap.top + room);
  }

  endWriting(): void {
    this.heap.top = this.top;
  }

  /** Puts a table where kernels can read it, until the next one. */
  copyOf({ buffer, byteLength }: Uint8Array | Uint16Array | Int32Array): number {
    const address = this.heap.region(this.kits, byteLength);
    this.heap.bytes.set(new Uint8Array(buffer), address);
    return address;
  }

  /** The input column at this offset. */
  column(offset: number): Texts {
    const out = this.vector<Texts>();
    this.kernels.loadWord(this.task, out, ROW_WORD, offset);
    return out;
  }

  /** What an earlier step has stored. */
  stored(word: number): Texts {
    const out = this.vector<Texts>();
    this.kernels.loadWord(this.task, out, word, 0);
    return out;
  }

  constant(value: Value): Texts {
    return this.filled(value);
  }

  filled<Vector extends Texts | Tests>(element: number): Vector {
    const out = this.vector<Vector>();
    this.heap.words.fill(element, out >> 2, (out >> 2) + this.count);
    return out;
  }

  /** In place of a kernel, for a function that throws no row's error. */
  each(values: Texts, change: (value: Value) => Value): Texts {
    const { heap } = this;
    const out = this.vector<Texts>();
    const end = heap.words[(this.task >> 2) + SELECTION_END]! >> 2;
    for (let at = this.selection >> 2; at < end; at++) {
      const slot = heap.words[at]!;
      const value = heap.words[(values + slot) >> 2]!;
      heap.setWord((out + slot) >> 2, value === DECLINED ? DECLINED : change(value));
    }
    return out;
  }

  /** Puts a step's results into the records. Without `values`, the row code works all of them out. */
  store(word: number, values: Texts | undefined, forRow?: ForRow<Value>): void {
    const end = values && this.kernels.storeWord(this.task, values, word, this.declinedSlots);
    if (this.askRowCode(end, forRow, word)) this.narrow();
  }

  /** The row code makes the keys that are declined. */
  setKeys(keys: Texts, forRow: ForRow<Value>): void {
    this.keys = keys;
    const end = this.kernels.listDeclined(this.task, keys, this.declinedSlots);
    const keep: ForRow<boolean> = (row, record) => {
      this.heap.setWord((keys >> 2) + (record - this.records) / this.recordSize, forRow(row, record));
      return true;
    };
    this.askRowCode(end, keep, undefined);
  }

  /** Drops the rows that fail the filter. */
  keep(tests: Tests | undefined, forRow: ForRow<boolean>): void {
    this.askRowCode(tests && this.kernels.dropFailing(this.task, tests, this.declinedSlots), forRow, undefined);
    this.narrow();
  }

  narrow(): void {
    this.kernels.narrow(this.task);
  }

  /** Copies the ready records to the word `to`, until a row has left or `limit` is reached. Returns the index where it stopped. */
  queue(from: number, end: number, to: number, limit: number): number {
    this.set(TOP, 4 * to);
    this.set(LIMIT, 4 * limit);
    return this.kernels.queue(this.task, 4 * from, 4 * end) >> 2;
  }

  private set(field: number, value: number): void {
    this.heap.words[(this.task >> 2) + field] = value;
  }

  /** For the declined rows, or else for all. A result goes to `word`, or is the filter's. Returns whether a row has left. */
  private askRowCode(
    declinedEnd: number | undefined,
    forRow: ForRow<Value | boolean> | undefined,
    word: number | undefined,
  ): boolean {
    const { heap, records, recordSize } = this;
    const first = (declinedEnd === undefined ? this.selection : this.declinedSlots) >> 2;
    const end = (declinedEnd ?? heap.words[(this.task >> 2) + SELECTION_END]!) >> 2;
    let hasLeft = false;
    this.declined += end - first;
    for (let at = first; at < end; at++) {
      const index = heap.words[at]! >> 2;
      const record = records + index * recordSize;
      const result = this.attempt(forRow, index, record);
      const { words } = heap;
      if (result === undefined || words[record + DEBTS_WORD] !== NOT_YET) {
        words[(this.fates >> 2) + index] = Fate.left;
        hasLeft = true;
      } else if (word !== undefined) words[record + word] = result as Value;
      else if (!result) this.drop(index);
    }
    return hasLeft;
  }

  private attempt<Result>(forRow: ForRow<Result> | undefined, index: number, record: number): Result | undefined {
    try {
      return forRow?.(this.heap.words[record + ROW_WORD]!, record);
    } catch (error) {
      this.errors.set(index, error);
      return undefined;
    }
  }
}
