import { originOf } from "../bind/origins.js";
import type { BoundInput } from "../contracts/columns.js";
import type { Undoable } from "../contracts/journal.js";
import { type CheckRecord, ROW_WORD } from "../contracts/output.js";
import type { Bound, Items, RowCode, RowsRequest } from "../contracts/program.js";
import type { RowState } from "../contracts/row-state.js";
import type { HeapRow } from "../contracts/rows.js";
import { tooManyRejects } from "../faults/catalogue/limits.js";
import { failure } from "../faults/error.js";
import type { Fault } from "../faults/fault.js";
import type { Heap, Value } from "../memory/heap.js";
import { toText } from "../memory/text.js";

const BATCH_WORDS = 1 << 13;

function positionOf({ program }: RowsRequest, input: BoundInput, { heap, row }: HeapRow, fault: Fault): number | undefined {
  if (fault.code === "long-row") return input.names.length;
  const { positions = [] } = originOf(program.columns.steps, input, fault) ?? {};
  if (positions.length === 1) return positions[0];
  return positions.find((position) => toText(heap, row + 2 * position).trim() === fault.value?.trim());
}

/** Sets a bad row aside, or ends the run if that is not allowed. */
export function reportRejected(request: RowsRequest, input: BoundInput, cells: HeapRow, line: number, found: Fault): void {
  const { counts, listener, advise, state } = request;
  const fault = advise(found, cells);
  const position = positionOf(request, input, cells, found);
  const header = position === undefined ? undefined : input.header.names[position];
  const place = { input: input.header.input, line, header, position };
  if (!listener.reject) throw failure(fault, place);
  if (counts.rejected === state.options.maxRejects) throw failure(tooManyRejects(counts.rejected, fault), place);
  counts.rejected++;
  listener.reject(fault.at(place), cells, input);
}

/**
 * The last stage. It runs the steps on each row, and hands the records to the outputs in batches.
 * All that it does is in the journal, until `accept` commits it or `reject` rolls it back.
 */
export class Mapper implements Undoable {
  readonly state: RowState;
  /** Otherwise the first bad row ends the run. */
  readonly collectsRejects: boolean;
  readonly lineWord: number | undefined;
  /** The free place at the end of the queue, where the next record can be made. */
  record = 0;
  private readonly request: RowsRequest;
  private readonly heap: Heap;
  private readonly items: Items | undefined;
  private readonly workItem = (record: number): void => this.workOne(record, this.bound.code.map);
  private readonly queueItem = (record: number): void => this.queueOne(record);
  private bound!: Bound;
  /** A held group may go back to an earlier input. */
  private readonly reached = new WeakSet<Bound>();
  private checks: readonly CheckRecord[] = [];
  private recordSize = 0;
  // The queue begins at `firstRecord`. The records up to `acceptedEnd` may be written, and there is room up to `limit`.
  private firstRecord = 0;
  private acceptedEnd = 0;
  private limit = 0;
  // What has been made of the current input row.
  private queued = 0;
  private dropped = 0;
  /** The journal has the index from before the rows that are not yet accepted. */
  private hasNotedIndex = false;
  private notedGroupNumber = 0;

  constructor(request: RowsRequest) {
    this.request = request;
    this.state = request.state;
    this.heap = request.state.heap;
    this.collectsRejects = request.listener.reject !== undefined;
    this.lineWord = request.program.rows.lineWord;
    this.items = request.program.rows.stages.items?.(this.state);
  }

  /** Some output may refuse a finished record. */
  get checksRecords(): boolean {
    return this.checks.length > 0;
  }

  /** A record may be put anywhere before this word. */
  get queueLimit(): number {
    return this.firstRecord + BATCH_WORDS;
  }

  /** Every output may refuse an input's columns before any has written a byte. It is ahead if rows of an earlier input still wait. */
  begin(bound: Bound, { isAhead = false } = {}): void {
    const { outputs, listener } = this.request;
    if (isAhead) {
      this.bindOutputs(bound);
      this.checks = this.bindOutputs(this.bound);
    } else this.use(bound);
    for (const output of outputs) output.begin?.();
    listener.begin?.(bound.input);
  }

  /** The rows that follow are of this input. */
  use(bound: Bound): void {
    if (bound === this.bound) return;
    this.checks = this.bindOutputs(bound);
    this.bound = bound;
    this.recordSize = bound.input.recordSize;
    if (this.limit - this.firstRecord < BATCH_WORDS + 2 * this.recordSize) this.enlarge();
    if (!this.reached.has(bound) && bound.input.header.helpers === undefined) this.state.beginInput("written");
    this.reached.add(bound);
  }

  /** Finishes a record where it lies, and gives it the next index. May throw the row's Fault. */
  work(record: number, map = this.bound.code.map): void {
    if (this.items) this.items.work(this.bound, record, this.workItem);
    else this.workOne(record, map);
  }

  queue(record: number): void {
    if (!this.items) this.queueOne(record);
    else if (!this.items.queue(this.bound, record, this.queueItem)) this.countFiltered();
  }

  /** Takes a row that is filtered out. */
  drop(record: number): void {
    this.countFiltered();
    this.passOver(record);
  }

  countFiltered(): void {
    this.dropped++;
  }

  /** Lets a row that is not written feed a `fillDown` that runs with the steps. It leaves no other trace. */
  passOver(record: number): void {
    const { code } = this.bound;
    if (!code.passOver) return;
    const mark = this.state.journal.mark();
    code.passOver(this.heap.words[record + ROW_WORD]!, record);
    this.state.journal.rollBack(mark);
  }

  /** Has a row that will be rejected searched for more faults, if the run wants them all. */
  examine(record: number, fault?: Fault, { isWritten = true } = {}): void {
    this.bound.code.examine?.({ record, fault, isWritten, checks: this.checks });
  }

  accept(): void {
    this.count(this.queued, this.dropped);
    this.queued = 0;
    this.dropped = 0;
    this.commit();
    this.acceptedEnd = this.record;
    if (this.record >= this.queueLimit) this.writeRecords();
  }

  /** Takes finished records that have been put into the queue up to `end`. They are what is left of so many rows. */
  acceptFinished(end: number, rows: number): void {
    const { counts } = this.request;
    const written = (end - this.record) / this.recordSize;
    counts.written += written;
    counts.filtered += rows - written;
    this.state.index += written;
    this.record = end;
    this.acceptedEnd = end;
    if (end >= this.queueLimit) this.writeRecords();
  }

  /** So many of the finished rows were added by `expand`. */
  countExpanded(rows: number): void {
    this.request.counts.expanded! += rows;
  }

  commit(): void {
    this.state.journal.commit();
    this.hasNotedIndex = false;
  }

  /** Counts what has become of one input row. */
  count(written: number, filtered: number): void {
    const { counts } = this.request;
    counts.written += written;
    counts.filtered += filtered;
    if (counts.expanded !== undefined) counts.expanded += written + filtered - 1;
  }

  /** For the input row on the state's line. */
  reject(row: Value, count: number, found: Fault, { input } = this.bound): void {
    this.state.journal.rollBack();
    this.record = this.acceptedEnd;
    this.queued = 0;
    this.dropped = 0;
    reportRejected(this.request, input, { heap: this.heap, row, count }, this.state.line, found);
  }

  undo(index: number): void {
    const { state } = this;
    state.index = index;
    state.groupNumber = this.notedGroupNumber;
    state.groupFirstIndex = Math.min(state.groupFirstIndex, index);
    this.hasNotedIndex = false;
  }

  /** Passes on the rows that are accepted. */
  writeRecords(): void {
    const { firstRecord, acceptedEnd } = this;
    this.record = firstRecord;
    this.acceptedEnd = firstRecord;
    if (acceptedEnd > firstRecord)
      for (const output of this.request.outputs) output.write(firstRecord, acceptedEnd, this.recordSize);
  }

  /** Ends a batch, and recycles the heap. */
  flush(): void {
    this.recycle(this.state.heapFloor);
    this.state.debts.endBatch();
  }

  /** Frees the heap's values from the mark on, which only the queue still needs. */
  recycle(mark: number): void {
    this.writeRecords();
    this.heap.recycle(mark);
  }

  private workOne(record: number, map: RowCode["map"]): void {
    const { state, checks } = this;
    if (!this.hasNotedIndex) {
      state.journal.note(this, state.index);
      this.notedGroupNumber = state.groupNumber;
    }
    this.hasNotedIndex = true;
    if (state.index === state.groupFirstIndex) state.groupNumber++;
    map(this.heap.words[record + ROW_WORD]!, record);
    for (let check = 0; check < checks.length; check++) checks[check]!(record);
    state.index++;
  }

  private queueOne(record: number): void {
    const { words } = this.heap;
    if (record !== this.record)
      for (let word = 0; word < this.recordSize; word++) words[this.record + word] = words[record + word]!;
    if (this.lineWord) words[this.record + this.lineWord] = this.state.line;
    this.queued++;
    this.record += this.recordSize;
    if (this.record + this.recordSize > this.limit) this.enlarge();
  }

  private bindOutputs({ input: { layouts, header, helpers } }: Bound): CheckRecord[] {
    this.writeRecords();
    return this.request.outputs.flatMap((output, group) => output.bind(layouts[group]!, header, helpers));
  }

  /** The records of one input row wait together, however many they are. */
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
