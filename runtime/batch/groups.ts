import { MOST_TABLE_ROWS } from "../contracts/batch.js";
import { GROUPS_BASE64 } from "../simd/batch-groups.built.js";
import type { Batch, Numbers, Tests, Texts } from "./batch.js";

/** The exports of simd/assembly/batch/groups.ts. */
interface GroupKernels {
  findHeads(task: number, heads: number, keys: number, keysEnd: number): void;
  leaveTogether(task: number, heads: number): void;
  dropAllButHeads(task: number, heads: number): void;
  count(task: number, out: Numbers, heads: number, cells: Texts, tests: Tests): void;
  total(task: number, out: Numbers, heads: number, cells: Texts, tests: Tests, numbers: Numbers, kind: number): void;
  choose(task: number, out: Texts, heads: number, cells: Texts, tests: Tests, takesLast: boolean): void;
  spread(task: number, results: number, heads: number, isNumber: boolean): void;
}

const KINDS = ["sum", "min", "max"] as const;

/**
 * Aggregates for the row groups that lie wholly inside a batch. The others leave it, as does any that has an odd or bad row.
 * The order is `find`, the aggregates, `settle`, the steps, and `close`.
 */
export class BatchGroups {
  private readonly batch: Batch;
  private readonly kernels: GroupKernels;
  private readonly heads: number;
  private writesFirst = false;

  constructor(batch: Batch) {
    this.batch = batch;
    this.kernels = batch.link(GROUPS_BASE64);
    this.heads = batch.heap.allocate(4 * MOST_TABLE_ROWS);
  }

  find(keys: readonly Texts[], { writesFirst }: { readonly writesFirst: boolean }): void {
    this.writesFirst = writesFirst;
    const list = this.batch.copyOf(Int32Array.from(keys));
    this.kernels.findHeads(this.batch.task, this.heads, list, list + 4 * keys.length);
    this.close();
  }

  isHead(index: number): boolean {
    return this.batch.heap.words[(this.heads >> 2) + index] === 4 * index;
  }

  count(cells: Texts, where = this.batch.filled<Tests>(1)): Numbers {
    const out = this.batch.vector<Numbers>();
    this.kernels.count(this.batch.task, out, this.heads, cells, where);
    return this.spread(out, true);
  }

  total(kind: (typeof KINDS)[number], cells: Texts, numbers: Numbers, where = this.batch.filled<Tests>(1)): Numbers {
    const out = this.batch.vector<Numbers>();
    this.kernels.total(this.batch.task, out, this.heads, cells, where, numbers, KINDS.indexOf(kind));
    return this.spread(out, true);
  }

  choose(which: "first" | "last", cells: Texts, where = this.batch.filled<Tests>(1)): Texts {
    const out = this.batch.vector<Texts>();
    this.kernels.choose(this.batch.task, out, this.heads, cells, where, which === "last");
    return this.spread(out, false);
  }

  /** Leaves the rows that are to be written. */
  settle(): void {
    this.batch.keepVectors();
    if (this.writesFirst) this.kernels.dropAllButHeads(this.batch.task, this.heads);
    this.close();
  }

  close(): void {
    this.kernels.leaveTogether(this.batch.task, this.heads);
    this.batch.narrow();
  }

  private spread<Vector extends Texts | Numbers>(results: Vector, isNumber: boolean): Vector {
    if (!this.writesFirst) this.kernels.spread(this.batch.task, results, this.heads, isNumber);
    return results;
  }
}
