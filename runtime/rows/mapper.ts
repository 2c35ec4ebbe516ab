import type { BoundInput } from "../contracts/columns.js";
import { ABSENT_WORD, type CheckRecord, FLAGS_WORD, type Output, ROW_WORD } from "../contracts/output.js";
import type { LastStage, RowCode, RowPlan } from "../contracts/program.js";
import type { RowState } from "../contracts/row-state.js";
import { tooManyRejects } from "../faults/catalogue/limits.js";
import { failure } from "../faults/error.js";
import type { Fault } from "../faults/fault.js";
import { ABSENT, type Heap, type Value } from "../memory/heap.js";
import { rowTexts } from "../memory/text.js";
import type { Summary } from "../public-types.js";

const BATCH_WORDS = 1 << 13;

export interface RowListener {
  /** Hears of each input before its rows. */
  begin?(input: BoundInput): void;
  /** Takes each bad row, and lets the run go on. Without it the first one is thrown. */
  readonly reject?: ((fault: Fault, cells: string[]) => void) | undefined;
}

export interface MapperRequest {
  readonly plan: RowPlan;
  readonly state: RowState;
  /** One for each of an input's layouts. */
  readonly outputs: readonly Output[];
  readonly counts: Summary;
  readonly listener: RowListener;
}

/** Runs the steps on each row, and hands the records to the outputs in batches. */
export class Mapper implements LastStage {
  record: number;
  private readonly request: MapperRequest;
  private readonly state: RowState;
  private readonly heap: Heap;
  private readonly recordSize: number;
  private readonly firstRecord: number;
  private input!: BoundInput;
  private code!: RowCode;
  private checks: readonly CheckRecord[] = [];

  constructor(request: MapperRequest) {
    this.request = request;
    this.state = request.state;
    this.heap = request.state.heap;
    this.recordSize = request.plan.recordSize;
    this.firstRecord = this.heap.allocate(4 * (BATCH_WORDS + this.recordSize)) >> 2;
    this.record = this.firstRecord;
  }

  begin(input: BoundInput): RowCode {
    const { plan, outputs, listener } = this.request;
    this.writeRecords();
    this.input = input;
    this.code = plan.bind(this.state, input);
    // Every output may refuse its columns before any has written a byte.
    this.checks = outputs.flatMap((output, group) => output.bind(input.layouts[group]!, input.header));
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
    this.request.counts.written++;
    this.record += this.recordSize;
  }

  drop(row: Value): void {
    this.request.counts.filtered++;
    this.passOver(row);
  }

  accept(): void {
    if (this.record >= this.firstRecord + BATCH_WORDS) this.writeRecords();
  }

  reject(row: Value, count: number, line: number, fault: Fault): void {
    const { counts, listener } = this.request;
    const place = { input: this.input.header.input, line };
    if (!listener.reject) throw failure(fault, place);
    if (counts.rejected === this.state.options.maxRejects) throw failure(tooManyRejects(counts.rejected, fault), place);
    counts.rejected++;
    listener.reject(fault.at(place), rowTexts(this.heap, row, count));
    this.passOver(row);
  }

  writeRecords(): void {
    const { firstRecord, record: end } = this;
    this.record = firstRecord;
    if (end > firstRecord) for (const output of this.request.outputs) output.write(firstRecord, end, this.recordSize);
  }

  flush(): void {
    this.writeRecords();
    this.heap.recycle();
  }

  finish(): void {}

  private passOver(row: Value): void {
    passOver(this.state, this.code, row, this.record);
  }
}

/** Lets a row that is not written feed `fillDown`, and takes back what else it seeded. */
export function passOver(state: RowState, code: RowCode, row: Value, record: number): void {
  state.beginRehearsal();
  code.remember?.(row, record);
  state.endRehearsal();
  state.forgetUnwritten();
}
