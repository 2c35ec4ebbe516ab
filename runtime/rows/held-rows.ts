import type { Debt } from "../contracts/debts.js";
import { ABSENT_WORD, DEBTS_WORD, FIRST_STEP_WORD, FLAGS_WORD, ROW_WORD } from "../contracts/output.js";
import type { Bound } from "../contracts/program.js";
import type { RowState } from "../contracts/row-state.js";
import { NO_FLAGS } from "../contracts/rows.js";
import type { Fault } from "../faults/fault.js";
import { ABSENT, type Heap, type Value } from "../memory/heap.js";
import { NOT_YET, Packer, Unpacker } from "../memory/packed.js";

/**
 * What the sieve has made of a held row. A repeat has the `distinct` key of another held row, so its fate hangs on that one's.
 * A stray repeat would start a group of its own.
 */
export const Role = { unjudged: 0, filtered: 1, repeat: 2, strayRepeat: 3, member: 4, first: 5 } as const;
export type Role = (typeof Role)[keyof typeof Role];

const FIRST_WORDS = 1 << 12;
/** A parcel takes further rows until it is this large. */
const PARCEL_BYTES = 1 << 16;

/** An input row of this batch, or of the parcel that is being looked at. */
export interface InputRow {
  row: Value;
  /** How many cells it has of its own. */
  count: number;
  line: number;
  /** What the sieve found wrong with it. */
  fault: Fault | undefined;
  /** The records of the rows that were made from it lie from here to there. */
  firstRecord: number;
  endRecord: number;
}

/** Held rows of one input that have left the heap. Only the few that have faults or debts keep objects. */
export class Parcel {
  readonly bound: Bound;
  readonly packer = new Packer();
  readonly faults = new Map<number, Fault>();
  readonly debts = new Map<number, Debt[]>();

  constructor(bound: Bound) {
    this.bound = bound;
  }

  takesMoreOf(bound: Bound): boolean {
    return bound === this.bound && this.packer.length < PARCEL_BYTES;
  }
}

/** Input rows of one input that wait in the heap, each with the records of the rows that were made from it. */
export class HeldRows {
  bound!: Bound;
  /** The rows from `start` up to `end` are held. */
  start = 0;
  end = 0;
  /** From one record to the next. The word after each has its role. */
  stride = 0;
  private readonly state: RowState;
  private readonly heap: Heap;
  /** The same objects serve each batch again. */
  private readonly rows: InputRow[] = [];
  private base = 0;
  private used = 0;
  private capacity = 0;

  constructor(state: RowState) {
    this.state = state;
    this.heap = state.heap;
  }

  clear(bound = this.bound): void {
    this.bound = bound;
    this.stride = bound.input.recordSize + 1;
    this.start = 0;
    this.end = 0;
    this.used = 0;
  }

  at(index: number): InputRow {
    return this.rows[index]!;
  }

  add(row: Value, count: number, line: number, fault: Fault | undefined, records: number): InputRow {
    if (this.used + records * this.stride > this.capacity) this.enlarge(records * this.stride);
    this.rows[this.end] ??= { row, count, line, fault, firstRecord: 0, endRecord: 0 };
    const held = this.rows[this.end++]!;
    held.row = row;
    held.count = count;
    held.line = line;
    held.fault = fault;
    held.firstRecord = this.base + this.used;
    this.used += records * this.stride;
    held.endRecord = this.base + this.used;
    return held;
  }

  removeLast(): void {
    this.used = this.rows[--this.end]!.firstRecord - this.base;
  }

  roleOf(record: number): Role {
    return this.heap.words[record + this.stride - 1] as Role;
  }

  setRole(record: number, role: Role): void {
    this.heap.words[record + this.stride - 1] = role;
  }

  /** The most that any row made from this one is. */
  highestRole({ firstRecord, endRecord }: InputRow): Role {
    let highest: Role = Role.unjudged;
    for (let record = firstRecord; record < endRecord; record += this.stride)
      highest = Math.max(highest, this.roleOf(record)) as Role;
    return highest;
  }

  /** Returns its size in the input, where each cell is followed by one byte. */
  pack({ row, count, line, fault, firstRecord, endRecord }: InputRow, parcel: Parcel): number {
    const { heap, stride } = this;
    const { packer } = parcel;
    const { names, expansion, recordSize } = this.bound.input;
    const width = Math.max(count, names.length);
    const before = packer.length;
    if (fault) parcel.faults.set(before, fault);
    packer.count(line);
    packer.count(count);
    packer.count((endRecord - firstRecord) / stride);
    const cellsStart = packer.length;
    packer.cells(heap, row, width);
    const size = packer.length - cellsStart;
    for (let record = firstRecord; record < endRecord; record += stride) {
      const debts = this.state.debts.of(record);
      if (debts) parcel.debts.set(packer.length, debts);
      packer.count(this.roleOf(record));
      if (expansion) packer.cells(heap, heap.words[record + ROW_WORD]!, expansion.names.length);
      for (let word = FIRST_STEP_WORD; word < recordSize; word++) packer.value(heap, heap.words[record + word]!);
    }
    return expansion ? packer.length - before : size;
  }

  /** Adds a parcel's rows, which must be of the same input. */
  unpack(parcel: Parcel): void {
    const { heap, stride } = this;
    const { names, expansion, recordSize } = parcel.bound.input;
    const unpacker = new Unpacker(heap, parcel.packer);
    while (unpacker.hasMore) {
      const fault = parcel.faults.get(unpacker.offset);
      const [line, count, records] = [unpacker.count(), unpacker.count(), unpacker.count()];
      const { row, firstRecord, endRecord } = this.add(unpacker.cells(Math.max(count, names.length)), count, line, fault, records);
      for (let record = firstRecord; record < endRecord; record += stride) {
        const debts = parcel.debts.get(unpacker.offset);
        this.setRole(record, unpacker.count() as Role);
        heap.setWord(record + ROW_WORD, expansion ? unpacker.cells(expansion.names.length) : row);
        heap.setWord(record + FLAGS_WORD, NO_FLAGS);
        heap.setWord(record + ABSENT_WORD, ABSENT);
        heap.setWord(record + DEBTS_WORD, NOT_YET);
        if (debts) this.state.debts.assign(record, debts);
        for (let word = FIRST_STEP_WORD; word < recordSize; word++) heap.setWord(record + word, unpacker.value());
      }
    }
  }

  private enlarge(more: number): void {
    const { heap, base, used } = this;
    this.capacity = Math.max(FIRST_WORDS, 2 * (used + more));
    this.base = heap.allocate(4 * this.capacity) >> 2;
    heap.words.copyWithin(this.base, base, base + used);
    for (const held of this.rows.slice(0, this.end)) {
      held.firstRecord += this.base - base;
      held.endRecord += this.base - base;
    }
  }
}
