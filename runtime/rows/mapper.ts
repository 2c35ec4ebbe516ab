import type { BoundInput } from "../contracts/columns.js";
import { ABSENT_WORD, type CheckRecord, FLAGS_WORD, type Output, ROW_WORD } from "../contracts/output.js";
import type { RowCode, RowPlan, StepStage } from "../contracts/program.js";
import type { RowState } from "../contracts/row-state.js";
import type { Counts, HeapRow, RowCells } from "../contracts/rows.js";
import { tooManyRejects } from "../faults/catalogue/limits.js";
import { failure } from "../faults/error.js";
import type { Fault } from "../faults/fault.js";
import { ABSENT, type Heap, type Value } from "../memory/heap.js";

const BATCH_WORDS = 1 << 13;

export interface RowListener {
  /** Hears of each input before its rows. */
  begin?(input: BoundInput): void;
  /** Takes each bad row, and lets the run go on. Without it the first one is thrown. */
  readonly reject?: ((fault: Fault, cells: RowCells, input: BoundInput) => void) | undefined;
}

export interface MapperRequest {
  readonly plan: RowPlan;
  readonly state: RowState;
  /** One for each of an input's layouts. */
  readonly outputs: readonly Output[];
  readonly counts: Counts;
  readonly listener: RowListener;
  /** Adds the ways out that the row's cells suggest. */
  advise(fault: Fault, cells: HeapRow): Fault;
}

/** Runs the steps on each row, and hands the records to the outputs in batches. */
export class Mapper implements StepStage {
  readonly state: RowState;
  readonly collectsRejects: boolean;
  record = 0;
  private readonly request: MapperRequest;
  private readonly heap: Heap;
  private input!: BoundInput;
  private code!: RowCode;
  private checks: readonly CheckRecord[] = [];
  private recordSize = 0;
  // The records lie from `firstRecord` on. Those up to `acceptedEnd` may be written, and there is room up to `limit`.
  private firstRecord = 0;
  private acceptedEnd = 0;
  private limit = 0;
  private pendingWritten = 0;
  private pendingFiltered = 0;
  /** The pending records of earlier inputs, where a row group goes on from one input to the next. */
  private carried: { readonly input: BoundInput; readonly words: Int32Array }[] = [];

  constructor(request: MapperRequest) {
    this.request = request;
    this.state = request.state;
    this.heap = request.state.heap;
    this.collectsRejects = request.listener.reject !== undefined;
  }

  begin(input: BoundInput): RowCode {
    const { plan, outputs, listener } = this.request;
    if (this.record > this.acceptedEnd)
      this.carried.push({ input: this.input, words: this.heap.words.slice(this.acceptedEnd, this.record) });
    this.writeRecords();
    this.input = input;
    this.recordSize = input.recordSize;
    if (this.limit - this.firstRecord < BATCH_WORDS + 2 * this.recordSize) this.enlarge();
    this.code = plan.bind(this.state, input);
    // Every output may refuse its columns before any has written a byte.
    this.checks = this.bindOutputs(input);
    for (const output of outputs) output.begin?.();
    listener.begin?.(input);
    return this.code;
  }

  add(row: Value, flags: number, startsGroup: boolean): void {
    const { state, record, checks } = this;
    const { words } = this.heap;
    words[record + ROW_WORD] = row;
    words[record + FLAGS_WORD] = flags;
    words[record + ABSENT_WORD] = ABSENT;
    if (startsGroup) state.groupFirstIndex = state.index;
    this.code.map(row, record);
    for (let check = 0; check < checks.length; check++) checks[check]!(record);
    state.index++;
    this.pendingWritten++;
    this.record += this.recordSize;
    if (this.record + this.recordSize > this.limit) this.enlarge();
  }

  drop(row: Value): void {
    this.countFiltered();
    this.passOver(row);
  }

  countFiltered(): void {
    this.pendingFiltered++;
  }

  accept(): void {
    const { counts } = this.request;
    const { claims } = this.state;
    counts.written += this.pendingWritten;
    counts.filtered += this.pendingFiltered;
    if (counts.expanded !== undefined) counts.expanded += this.pendingWritten + this.pendingFiltered - 1;
    this.pendingWritten = 0;
    this.pendingFiltered = 0;
    for (let index = 0; index < claims.length; index++) claims[index]!.commit();
    if (this.carried.length > 0) this.writeCarried();
    this.acceptedEnd = this.record;
    if (this.record >= this.firstRecord + BATCH_WORDS) this.writeRecords();
  }

  reject(row: Value, count: number, line: number, found: Fault, input = this.input): void {
    const { counts, listener, advise } = this.request;
    const cells: HeapRow = { heap: this.heap, row, count };
    const fault = advise(found, cells);
    const place = { input: input.header.input, line };
    this.takeBack();
    if (!listener.reject) throw failure(fault, place);
    if (counts.rejected === this.state.options.maxRejects) throw failure(tooManyRejects(counts.rejected, fault), place);
    counts.rejected++;
    listener.reject(fault.at(place), cells, input);
  }

  passOver(row: Value): void {
    passOver(this.state, this.code, row, this.record);
  }

  writeRecords(): void {
    const { firstRecord, acceptedEnd } = this;
    this.record = firstRecord;
    this.acceptedEnd = firstRecord;
    if (acceptedEnd > firstRecord)
      for (const output of this.request.outputs) output.write(firstRecord, acceptedEnd, this.recordSize);
  }

  flush(): void {
    this.writeRecords();
    this.heap.recycle();
  }

  finish(): void {}

  private bindOutputs({ layouts, header }: BoundInput): CheckRecord[] {
    return this.request.outputs.flatMap((output, group) => output.bind(layouts[group]!, header));
  }

  private writeCarried(): void {
    for (const { input, words } of this.carried.splice(0)) {
      this.bindOutputs(input);
      const first = this.heap.spans(words.length);
      this.heap.words.set(words, first);
      for (const output of this.request.outputs) output.write(first, first + words.length, input.recordSize);
    }
    this.bindOutputs(this.input);
  }

  private takeBack(): void {
    this.carried = [];
    const { state } = this;
    state.index -= this.pendingWritten;
    state.endRehearsal();
    state.forgetUnwritten();
    for (const claims of state.claims) claims.release();
    this.record = this.acceptedEnd;
    this.pendingWritten = 0;
    this.pendingFiltered = 0;
  }

  /** The records of one input row or row group wait together, however many they are. */
  private enlarge(): void {
    const { heap, firstRecord, record } = this;
    const words = Math.max(2 * (this.limit - firstRecord), BATCH_WORDS + 2 * this.recordSize);
    const moved = heap.allocate(4 * words) >> 2;
    heap.words.copyWithin(moved, firstRecord, record);
    this.firstRecord = moved;
    this.limit = moved + words;
    this.record += moved - firstRecord;
    this.acceptedEnd += moved - firstRecord;
  }
}

/** Lets a row that is not written feed `fillDown`, and takes back what else it seeded. */
export function passOver(state: RowState, code: RowCode, row: Value, record: number): void {
  state.beginRehearsal();
  code.remember?.(row, record);
  state.endRehearsal();
  state.forgetUnwritten();
}
