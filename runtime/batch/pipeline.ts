import { Fate, type RowTable, type TakeRun } from "../contracts/batch.js";
import { ROW_WORD } from "../contracts/output.js";
import type { RowStages, RowsRequest } from "../contracts/program.js";
import { asFault, type Fault } from "../faults/fault.js";
import type { Value } from "../memory/heap.js";
import { Pipeline } from "../rows/pipeline.js";
import { type BatchRowCode, LookAhead } from "./look-ahead.js";

/** A pipeline whose rows have mostly been through the filter and the steps by the time of their turn. */
class BatchPipeline extends Pipeline {
  private readonly ahead = new LookAhead(this.mapper);
  /** A ready row has failed in its turn. The reader gives it again, singly, so that it is rejected where all others are. */
  private failed: { readonly fault: Fault; readonly record: number } | undefined;
  private readonly queueReady: TakeRun = (from) => this.ahead.queueReady(from);
  private readonly leadReady: TakeRun = (from) => this.leadEach(from);

  lookAhead(table: RowTable): TakeRun | undefined {
    const { bound, sieve, mapper } = this;
    if (!this.ahead.work(table, bound)) return undefined;
    const needsTurn = (bound.code as BatchRowCode).finish || sieve.keys || sieve.boundary || mapper.checksRecords;
    return needsTurn ? this.leadReady : this.queueReady;
  }

  override row(row: Value, line: number, flags: number): void {
    const { failed } = this;
    this.failed = undefined;
    if (failed) this.reject(row, failed.record, failed.fault);
    else super.row(row, line, flags);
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
