import { Fate, lineOfEntry, MOST_TABLE_ROWS, type RowTable, type TakeRun } from "../contracts/batch.js";
import type { BoundInput } from "../contracts/columns.js";
import { FLAGS_WORD, ROW_WORD } from "../contracts/output.js";
import type { RowCode, RowStages, RowsRequest } from "../contracts/program.js";
import { setCell, type Value } from "../memory/heap.js";
import { Gatherer } from "../rows/gatherer.js";
import { streamRows } from "../rows/pipeline.js";
import { Reorderer } from "../rows/reorderer.js";
import { type Fold, FoldedCount, FoldedTotal, Partials } from "../values/folds.js";
import { MOST_CACHED_KEYS } from "../values/key-numbers.js";
import { Batch, DECLINED, type Numbers, type Tests, type Texts } from "./batch.js";
import { LEAST_ROWS } from "./look-ahead.js";

/** What a batch's rows give to their groups: for a count, whether the cell is blank, and for the others its number. */
export interface Shares {
  readonly keys: Texts;
  readonly cells: readonly (Tests | Numbers)[];
}

export interface FoldingRowCode extends RowCode {
  /** The filter, the key and the aggregates' cells, for many rows at once. */
  shares?(batch: Batch): Shares;
}

const NUMBER_DOUBLES = 2;

/** For a `groupBy` that can add each row to its group as it comes, and so holds only the first row of each. */
class Folder extends Reorderer {
  private readonly partials: Partials;
  private readonly folded: readonly (FoldedCount | FoldedTotal)[];
  private readonly takeRun: TakeRun = (from) => this.foldRun(from);
  private taken = 0;
  private batch!: Batch;
  private batchInput: BoundInput | undefined;
  private table!: RowTable;
  private shares!: Shares;
  private doubles: Float64Array = new Float64Array(0);
  // For each ready row of a run: its index in the batch, its key and its group.
  private readonly indexes = new Int32Array(MOST_TABLE_ROWS);
  private readonly keys = new Int32Array(MOST_TABLE_ROWS);
  private readonly groups = new Int32Array(MOST_TABLE_ROWS);

  constructor(request: RowsRequest, folds: readonly Fold[]) {
    super(request, { lead: streamRows, gatherer: Gatherer });
    const partials = new Partials(folds.length);
    this.partials = partials;
    this.folded = folds.map(({ of, pack }, index) =>
      of === "count" ? new FoldedCount(this.heap, partials, index) : new FoldedTotal(this.heap, partials, index, of, pack),
    );
    // The row code finds these, and so makes none of its own.
    this.state.accumulators.push(...this.folded);
  }

  lookAhead(table: RowTable): TakeRun | undefined {
    const { heap } = this;
    const { bound } = this.input;
    const code: FoldingRowCode = this.input.code;
    if (!code.shares || !heap.kernels || table.count < LEAST_ROWS) return undefined;
    this.batch ??= new Batch(heap, { collectsRejects: false });
    if (bound !== this.batchInput) this.batch.beginInput(bound.recordSize);
    this.batchInput = bound;
    this.table = table;
    this.batch.open(table);
    this.shares = code.shares(this.batch);
    this.leaveIfDeclined();
    return this.takeRun;
  }

  protected override adopt(bound: BoundInput): RowCode {
    return { ...super.adopt(bound), fill: () => this.takeTotals() };
  }

  protected override mustHold(row: Value): boolean {
    const { group } = this.gatherer!;
    this.partials.makeRoom(group + 1);
    this.partials.group = group;
    this.input.code.gather?.(row, this.record);
    if (group < this.store.count) this.request.counts.filtered++;
    return group === this.store.count;
  }

  /** The first rows are led on in the order of their groups. */
  private takeTotals(): void {
    const { heap, folded } = this;
    const totals = heap.spans(folded.length + 1);
    this.partials.group = this.taken++;
    for (let index = 0; index < folded.length; index++) setCell(heap, totals + 2 * index, folded[index]!.take());
    this.state.totals = totals;
  }

  private currentDoubles(): Float64Array {
    const { buffer } = this.heap.bytes;
    if (this.doubles.buffer !== buffer) this.doubles = new Float64Array(buffer);
    return this.doubles;
  }

  private leaveIfDeclined(): void {
    const { batch, shares, folded } = this;
    const { words } = this.heap;
    const doubles = this.currentDoubles();
    for (const [aggregate, vector] of [...shares.cells, shares.keys].entries()) {
      if (folded[aggregate] instanceof FoldedTotal) {
        for (let index = 0; index < batch.count; index++)
          if (Number.isNaN(doubles[(vector >> 3) + NUMBER_DOUBLES * index])) batch.leave(index);
      } else for (let index = 0; index < batch.count; index++) if (words[(vector >> 2) + index] === DECLINED) batch.leave(index);
    }
  }

  private foldRun(from: number): number {
    const { batch, indexes, keys, groups } = this;
    const { words } = this.heap;
    const firstKey = this.shares.keys >> 2;
    let count = 0;
    let end = from;
    for (; end < batch.count && batch.fateOf(end) !== Fate.left; end++) {
      if (batch.fateOf(end) !== Fate.ready) continue;
      indexes[count] = end;
      keys[count++] = words[firstKey + end]!;
    }
    const earlier = this.store.count;
    this.gatherer!.groups.numberAll(keys, count, groups);
    this.partials.makeRoom(this.gatherer!.groups.count);
    if (earlier > MOST_CACHED_KEYS) this.partials.expect(groups, count);
    for (const [aggregate, folded] of this.folded.entries()) {
      if (folded instanceof FoldedTotal) this.addNumbers(folded, this.shares.cells[aggregate]!, count);
      else this.addCounts(folded, this.shares.cells[aggregate]!, count);
    }
    for (let at = 0; this.store.count < this.gatherer!.groups.count; at++)
      if (groups[at] === this.store.count) this.holdFirst(indexes[at]!);
    this.request.counts.filtered += end - from - (this.store.count - earlier);
    return end;
  }

  private addCounts(folded: FoldedCount, blanks: number, count: number): void {
    const { indexes, groups } = this;
    const { words } = this.heap;
    for (let at = 0; at < count; at++) folded.addTo(groups[at]!, 1 - words[(blanks >> 2) + indexes[at]!]!);
  }

  private addNumbers(folded: FoldedTotal, numbers: number, count: number): void {
    const { indexes, groups } = this;
    const doubles = this.currentDoubles();
    for (let at = 0; at < count; at++) {
      const element = (numbers >> 3) + NUMBER_DOUBLES * indexes[at]!;
      if (doubles[element + 1]! > 0) folded.addTo(groups[at]!, doubles[element]!, doubles[element + 1]!);
    }
  }

  private holdFirst(index: number): void {
    const { heap, gatherer } = this;
    const record = this.batch.recordOf(index);
    gatherer!.group = this.store.count;
    gatherer!.mark(
      this.hold(heap.words[record + ROW_WORD]!, lineOfEntry(heap, this.table, index), heap.words[record + FLAGS_WORD]!),
      false,
    );
  }
}

/** A run that collects rejects must keep every row, as any may be rejected with its group. It takes the other way. */
export function folding(
  folds: readonly Fold[],
  otherwise: (request: RowsRequest) => RowStages,
): (request: RowsRequest) => RowStages {
  return (request) => (request.listener.reject ? otherwise(request) : new Folder(request, folds));
}
