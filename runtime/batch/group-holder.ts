import { Fate, type RowTable, type TakeRun } from "../contracts/batch.js";
import { ROW_WORD } from "../contracts/output.js";
import type { KeyWatch, RowStages, RowsRequest } from "../contracts/program.js";
import { GroupHolder } from "../rows/group-holder.js";
import { keyTexts } from "../values/lookup-table.js";
import { BatchGroups } from "./groups.js";
import { LookAhead } from "./look-ahead.js";

/** Holds only the row groups that have left their batch. The others are finished there. */
class BatchGroupHolder extends GroupHolder {
  private readonly ahead = new LookAhead(this.mapper);
  private readonly takeGroups: TakeRun = (from) => this.queueGroups(from);

  lookAhead(table: RowTable): TakeRun | undefined {
    return !this.mapper.checksRecords && this.ahead.work(table, this.bound) ? this.takeGroups : undefined;
  }

  private queueGroups(from: number): number {
    const { batch } = this.ahead;
    if (batch.fateOf(from) === Fate.left) return from;
    const first = this.takeRest(from);
    if (first === batch.count || batch.fateOf(first) === Fate.left) return first;
    this.finish();
    // That group may have been of another input.
    this.mapper.use(this.bound);
    if (this.keyWatch?.isOpen) this.tellKeys(this.keyWatch, first);
    return this.ahead.queueReady(first);
  }

  /** The row before a rest has just joined the open group. Returns where the rest ends. */
  private takeRest(from: number): number {
    const groups = this.ahead.batch.use(BatchGroups);
    const end = groups.endOfRest(from);
    if (end === from) return from;
    groups.addRest(from, this.state.accumulators);
    return this.ahead.queueReady(from, end);
  }

  private tellKeys(keyWatch: KeyWatch, from: number): void {
    const { batch } = this.ahead;
    const { code, input } = this.bound;
    const { heap } = this.state;
    const groups = batch.use(BatchGroups);
    for (let index = from; index < batch.count && batch.fateOf(index) !== Fate.left; index++) {
      if (!groups.isHead(index)) continue;
      const record = batch.recordOf(index);
      const key = code.groupKey!(heap.words[record + ROW_WORD]!, record);
      keyWatch.note(keyTexts(heap, key), { input: input.header.input, line: this.ahead.lineOf(index) });
    }
  }
}

export function holdBatches(request: RowsRequest): RowStages {
  return new BatchGroupHolder(request);
}
