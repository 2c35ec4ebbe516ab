import { ENTRY_WORDS, Fate, lineOfEntry, MOST_TABLE_ROWS, type RowTable, type TakeRun } from "../contracts/batch.js";
import type { Expansion } from "../contracts/columns.js";
import type { Bound, RowStages, RowsRequest } from "../contracts/program.js";
import { mixesInputs } from "../contracts/rows.js";
import { ABSENT } from "../memory/heap.js";
import { Pipeline } from "../rows/pipeline.js";
import { EXPAND_HEX } from "../simd/batch-expand.built.js";
import { linkKernels } from "../simd/link.js";
import { LookAhead } from "./look-ahead.js";

/** The exports of simd/assembly/batch/expand.ts. */
interface ExpandKernels {
  expand(plan: number, first: number, last: number, cells: number, ends: number): number;
}

const PLAN_WORDS = 8;
const MOST_CELL_BYTES = 1 << 18;

/** Where the kernel's plan for an input, its table of made rows and their counts lie, as words. */
interface Layout {
  readonly bound: Bound;
  readonly plan: number;
  readonly entries: number;
  readonly ends: number;
  readonly rowBytes: number;
  readonly room: number;
}

/** For `expand` where nothing waits for a row's turn. Its batches are of made rows, and an input row is finished if all of its are. */
class BatchExpander extends Pipeline {
  private readonly ahead = new LookAhead(this.mapper);
  private readonly expansion: Expansion;
  private readonly takeRows: TakeRun = (from) => this.queueRows(from);
  private layout: Layout | undefined;
  private table!: RowTable;
  /** The rows of the table that have been expanded last, and whether those have become the batch. */
  private first = 0;
  private end = 0;
  private isWorked = false;

  constructor(request: RowsRequest) {
    super(request);
    this.expansion = request.program.columns.expansion!;
  }

  lookAhead(table: RowTable): TakeRun | undefined {
    if (!this.ahead.mayWork(table) || this.mapper.checksRecords || mixesInputs(this.bound.input.header)) return undefined;
    if (this.layout?.bound !== this.bound) this.layout = this.layOut();
    this.table = table;
    this.end = 0;
    return this.takeRows;
  }

  private queueRows(from: number): number {
    let index = from;
    do {
      if (index >= this.end) this.expandFrom(index);
      if (!this.isWorked) break;
      const start = index;
      while (index < this.end && this.isFinished(index)) index++;
      if (this.mapper.lineWord) this.noteLines(start, index, this.mapper.lineWord);
      this.ahead.queueReady(this.madeBefore(start), this.madeBefore(index));
      this.mapper.countExpanded(this.madeBefore(index) - this.madeBefore(start) - (index - start));
    } while (index === this.end && index < this.table.count);
    return index;
  }

  private noteLines(from: number, to: number, lineWord: number): void {
    const { heap } = this.state;
    for (let index = from; index < to; index++)
      for (let made = this.madeBefore(index); made < this.madeBefore(index + 1); made++)
        heap.words[this.ahead.batch.recordOf(made) + lineWord] = lineOfEntry(heap, this.table, index);
  }

  private madeBefore(index: number): number {
    return index === this.first ? 0 : this.state.heap.words[this.layout!.ends + index - this.first - 1]!;
  }

  private isFinished(index: number): boolean {
    const { batch } = this.ahead;
    const first = this.madeBefore(index);
    const end = this.madeBefore(index + 1);
    for (let made = first; made < end; made++) if (batch.fateOf(made) === Fate.left) return false;
    return end > first;
  }

  private expandFrom(first: number): void {
    const { heap } = this.state;
    const { plan, entries, ends, rowBytes, room } = this.layout!;
    const addressOf = (index: number): number => 4 * (this.table.entries + ENTRY_WORDS * index);
    const kernels = linkKernels<ExpandKernels>(heap.kernels!, EXPAND_HEX);
    heap.reserve(room * rowBytes);
    this.first = first;
    this.end = first + kernels.expand(4 * plan, addressOf(first), addressOf(this.table.count), heap.top, 4 * ends);
    const count = this.madeBefore(this.end);
    heap.top += count * rowBytes;
    this.isWorked = this.ahead.work({ entries, count, firstLine: 0 }, this.bound);
  }

  private layOut(): Layout {
    const { bound, expansion } = this;
    const { heap } = this.state;
    const { kept, taken, takenNames, names } = bound.input.expansion!;
    const lists = [
      ...kept.map((position) => 8 * position),
      ...taken.flatMap((position, at) => [8 * position, heap.constant(takenNames[at]!)]),
    ];
    const separator = "col" in expansion ? heap.constant(expansion.separator) : ABSENT;
    const entries = heap.region(this, 4 * ((ENTRY_WORDS + 1) * MOST_TABLE_ROWS + PLAN_WORDS + lists.length)) >> 2;
    const ends = entries + ENTRY_WORDS * MOST_TABLE_ROWS;
    const plan = ends + MOST_TABLE_ROWS;
    const rowBytes = 8 * names.length;
    const room = Math.min(MOST_TABLE_ROWS, Math.floor(MOST_CELL_BYTES / rowBytes));
    const own = names.length > kept.length ? kept.length : kept.indexOf(taken.at(-1)!);
    const keptList = plan + PLAN_WORDS;
    const addresses = [keptList, keptList + kept.length, keptList + lists.length, entries, entries + ENTRY_WORDS * room].map(
      (word) => 4 * word,
    );
    heap.words.set([rowBytes, 8 * own, separator, ...addresses, ...lists], plan);
    return { bound, plan, entries, ends, rowBytes, room };
  }
}

export function expandBatches(request: RowsRequest): RowStages {
  return new BatchExpander(request);
}
