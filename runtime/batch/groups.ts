import { MOST_TABLE_ROWS } from "../contracts/batch.js";
import type { Accumulator } from "../contracts/row-state.js";
import { ABSENT } from "../memory/heap.js";
import { GROUPS_HEX } from "../simd/batch-groups.built.js";
import type { Choice, Count, Total } from "../values/accumulators.js";
import { Exact } from "../values/exact.js";
import type { Batch, Numbers, Tests, Texts } from "./batch.js";

/** The exports of simd/assembly/batch/groups.ts. */
interface GroupKernels {
  findHeads(task: number, heads: number, keys: number, keysEnd: number): void;
  findRests(task: number, heads: number, rests: Tests, keys: number, keysEnd: number): void;
  leaveTogether(task: number, heads: number): void;
  dropAllButHeads(task: number, heads: number, rests: Tests): void;
  count(task: number, out: Numbers, heads: number, cells: Texts, tests: Tests): void;
  total(task: number, out: Numbers, heads: number, cells: Texts, tests: Tests, numbers: Numbers, kind: number): void;
  choose(task: number, out: Texts, heads: number, cells: Texts, tests: Tests, takesLast: boolean): void;
  spread(task: number, results: number, heads: number, isNumber: boolean): void;
}

const KINDS = ["sum", "min", "max"] as const;
const NUMBER_BYTES = 16;

/**
 * Aggregates for the row groups that lie wholly inside a batch. The others leave it, as does any that has an odd or bad row.
 * Where no row is needed again once it is counted, the *rest* of such a group stays, and is added to the open group in one go.
 * The order is `find`, the aggregates, `settle`, the steps, and `close`.
 */
export class BatchGroups {
  private readonly batch: Batch;
  private readonly kernels: GroupKernels;
  private readonly heads: number;
  private readonly rests: Tests;
  private writesFirst = false;
  /** For each aggregate of this batch, by its index: adds the result of the rest at a row to its accumulator. */
  private readonly handOvers = new Map<number, (accumulator: Accumulator, index: number) => void>();
  private readonly number = new Exact();

  constructor(batch: Batch) {
    this.batch = batch;
    this.kernels = batch.link(GROUPS_HEX);
    this.heads = batch.heap.allocate(4 * MOST_TABLE_ROWS);
    this.rests = batch.heap.allocate(4 * MOST_TABLE_ROWS) as Tests;
  }

  find(keys: readonly Texts[], { writesFirst }: { readonly writesFirst: boolean }): void {
    const { batch, heads, rests } = this;
    this.writesFirst = writesFirst;
    const list = batch.copyOf(Int32Array.from(keys));
    const listEnd = list + 4 * keys.length;
    batch.heap.bytes.fill(0, rests, rests + 4 * batch.count);
    this.kernels.findHeads(batch.task, heads, list, listEnd);
    if (writesFirst && !batch.collectsRejects) this.kernels.findRests(batch.task, heads, rests, list, listEnd);
    this.close();
  }

  isHead(index: number): boolean {
    return this.batch.heap.words[(this.heads >> 2) + index] === 4 * index;
  }

  /** Where the rest that begins here ends. That is here, if none does. */
  endOfRest(from: number): number {
    const { words } = this.batch.heap;
    let end = from;
    while (end < this.batch.count && words[(this.rests >> 2) + end] === 1) end++;
    return end;
  }

  addRest(index: number, accumulators: readonly (Accumulator | undefined)[]): void {
    for (const [aggregate, handOver] of this.handOvers) handOver(accumulators[aggregate]!, index);
  }

  count(aggregate: number, cells: Texts, where = this.batch.filled<Tests>(1)): Numbers {
    const out = this.batch.vector<Numbers>();
    this.kernels.count(this.batch.task, out, this.heads, cells, where);
    this.handOvers.set(aggregate, (count, index) => (count as Count).add(this.numberAt(out, index).numerator));
    return this.spread(out, true);
  }

  total(
    aggregate: number,
    kind: (typeof KINDS)[number],
    cells: Texts,
    numbers: Numbers,
    where = this.batch.filled<Tests>(1),
  ): Numbers {
    const out = this.batch.vector<Numbers>();
    this.kernels.total(this.batch.task, out, this.heads, cells, where, numbers, KINDS.indexOf(kind));
    this.handOvers.set(aggregate, (total, index) => {
      const number = this.numberAt(out, index);
      if (number.denominator > 0) (total as Total).add(number);
    });
    return this.spread(out, true);
  }

  choose(aggregate: number, which: "first" | "last", cells: Texts, where = this.batch.filled<Tests>(1)): Texts {
    const out = this.batch.vector<Texts>();
    this.kernels.choose(this.batch.task, out, this.heads, cells, where, which === "last");
    this.handOvers.set(aggregate, (choice, index) => {
      const value = this.batch.heap.words[(out >> 2) + index]!;
      if (value !== ABSENT) (choice as Choice).add(value);
    });
    return this.spread(out, false);
  }

  /** Leaves the rows that are to be written. */
  settle(): void {
    this.batch.keepVectors();
    if (this.writesFirst) this.kernels.dropAllButHeads(this.batch.task, this.heads, this.rests);
    this.close();
  }

  close(): void {
    this.kernels.leaveTogether(this.batch.task, this.heads);
    this.batch.narrow();
  }

  private numberAt(numbers: Numbers, index: number): Exact {
    const { view } = this.batch.heap;
    const element = numbers + NUMBER_BYTES * index;
    return this.number.setSmall(view.getFloat64(element, true), view.getFloat64(element + NUMBER_BYTES / 2, true));
  }

  private spread<Vector extends Texts | Numbers>(results: Vector, isNumber: boolean): Vector {
    if (!this.writesFirst) this.kernels.spread(this.batch.task, results, this.heads, isNumber);
    return results;
  }
}
