import { Fate, type RowTable, type TakeRun } from "../contracts/batch.js";
import { ROW_WORD } from "../contracts/output.js";
import type { Keys, RowStages, RowsRequest } from "../contracts/program.js";
import { asFault, Fault } from "../faults/fault.js";
import type { Value } from "../memory/heap.js";
import { Pipeline } from "../rows/pipeline.js";
import { type BatchRowCode, LookAhead } from "./look-ahead.js";

/** A pipeline whose rows have mostly been through the filter and the steps by the time of their turn. */
class BatchPipeline extends Pipeline {
  private readonly ahead = new LookAhead(this.mapper);
  private readonly worksAhead: boolean;
  /** The next row has failed. The reader gives it again, singly, so that it is rejected where all others are. */
  private failed: { readonly fault: Fault; readonly record: number } | undefined;
  private readonly queueReady: TakeRun = (from) => this.queueEach(from);
  private readonly leadReady: TakeRun = (from) => this.leadEach(from);

  constructor(request: RowsRequest) {
    super(request);
    this.worksAhead = request.program.rows.worksAhead === true;
  }

  lookAhead(table: RowTable): TakeRun | undefined {
    const { bound, sieve, mapper } = this;
    if (!this.ahead.work(table, bound)) return undefined;
    const needsTurn =
      (bound.code as BatchRowCode).finish || (sieve.keys && !this.ahead.batch.keys) || sieve.boundary || mapper.checksRecords;
    return needsTurn ? this.leadReady : this.queueReady;
  }

  override row(row: Value, line: number, flags: number): void {
    const { failed } = this;
    this.failed = undefined;
    this.state.line = line;
    if (failed) this.reject(row, failed.record, failed.fault);
    else super.row(row, line, flags);
  }

  private queueEach(from: number): number {
    const { batch } = this.ahead;
    const { keys } = this.sieve;
    if (keys) this.dropRepeats(keys, from);
    const index = this.ahead.queueReady(from);
    const error = batch.errors.get(index);
    // Throwing is dear, so it is not done again where the batch has met the errors in the row's own order.
    if (error instanceof Fault && !keys && !this.worksAhead) this.failed = { fault: error, record: batch.recordOf(index) };
    return index;
  }

  /** For the rows up to the next that has left. */
  private dropRepeats(keys: Keys, from: number): void {
    const { batch } = this.ahead;
    const { heap, journal } = this.state;
    const first = batch.keys! >> 2;
    let end = from;
    for (; end < batch.count && batch.fateOf(end) !== Fate.left; end++)
      if (batch.fateOf(end) === Fate.ready) keys.expect(heap.words[first + end]!);
    for (let index = from; index < end; index++) {
      if (batch.fateOf(index) !== Fate.ready) continue;
      if (!keys.claim(heap.words[first + index]!)) batch.drop(index);
    }
    journal.commit();
  }

  private leadEach(from: number): number {
    const { ahead, mapper, state } = this;
    const { batch } = ahead;
    const { finish = nothingMore } = this.bound.code as BatchRowCode;
    let index = from;
    for (; index < batch.count && batch.fateOf(index) !== Fate.left; index++) {
      const record = batch.recordOf(index);
      state.line = ahead.lineOf(index);
      try {
        if (batch.fateOf(index) === Fate.dropped) mapper.countFiltered();
        else this.leadKept(state.heap.words[record + ROW_WORD]!, record, true, finish);
      } catch (error) {
        this.failed = { fault: asFault(error), record };
        break;
      }
      mapper.accept();
    }
    ahead.noteTaken(index - from);
    return index;
  }
}

function nothingMore(): void {}

export function streamBatches(request: RowsRequest): RowStages {
  return new BatchPipeline(request);
}
