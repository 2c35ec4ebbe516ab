import type { Accumulator, RowState } from "../contracts/row-state.js";
import { ABSENT, type Heap, setCell, type Value } from "../memory/heap.js";
import { Total } from "../values/accumulators.js";
import { Exact } from "../values/exact.js";
import type { Fraction } from "../values/fraction.js";
import { fromInteger } from "../values/integer.js";

const FIRST_GROUPS = 1 << 10;
/** A group has these for each aggregate: a count or a numerator, and a denominator. That is 0 before any value, and -1 for a big one. */
const NUMBERS = 2;
const IS_BIG = -1;

/** An aggregate that can be worked out a row at a time in a few numbers. */
export interface Fold {
  readonly of: "count" | "sum" | "min" | "max";
  /** As `Total` takes it. */
  readonly pack?: (heap: Heap, total: Exact) => Value;
}

/** The aggregates of all groups, side by side, so that a row touches one place in memory. */
class Partials {
  numbers: Float64Array;
  /** Where the current group's numbers begin. */
  at = 0;
  readonly bigs = new Map<number, Fraction>();
  private readonly stride: number;

  constructor(aggregates: number) {
    this.stride = NUMBERS * aggregates;
    this.numbers = new Float64Array(this.stride * FIRST_GROUPS);
  }

  select(group: number): void {
    this.at = group * this.stride;
    if (this.at < this.numbers.length) return;
    const larger = new Float64Array(2 * this.numbers.length);
    larger.set(this.numbers);
    this.numbers = larger;
  }
}

class FoldedCount implements Accumulator {
  private readonly heap: Heap;
  private readonly partials: Partials;
  private readonly offset: number;

  constructor(heap: Heap, partials: Partials, offset: number) {
    this.heap = heap;
    this.partials = partials;
    this.offset = offset;
  }

  add(): void {
    this.partials.numbers[this.partials.at + this.offset]!++;
  }

  take(): Value {
    return fromInteger(this.heap, this.partials.numbers[this.partials.at + this.offset]!);
  }
}

class FoldedTotal implements Accumulator {
  private readonly partials: Partials;
  private readonly offset: number;
  private readonly of: Fold["of"];
  /** It only writes the results. */
  private readonly single: Total;
  private readonly total = new Exact();

  constructor(partials: Partials, offset: number, of: Fold["of"], single: Total) {
    this.partials = partials;
    this.offset = offset;
    this.of = of;
    this.single = single;
  }

  add(number: Exact): void {
    const { total, of } = this;
    const { numbers, bigs } = this.partials;
    const at = this.partials.at + this.offset;
    if (!this.load(at)) total.set(number);
    else if (of === "sum") total.add(number);
    else if (of === "min") total.min(number);
    else total.max(number);
    if (total.big) bigs.set(at, total.big);
    numbers[at] = total.numerator;
    numbers[at + 1] = total.big ? IS_BIG : total.denominator;
  }

  take(): Value {
    if (!this.load(this.partials.at + this.offset)) return ABSENT;
    this.single.add(this.total);
    return this.single.take();
  }

  /** Returns whether the group has a value yet. */
  private load(at: number): boolean {
    const { numbers, bigs } = this.partials;
    if (numbers[at + 1] === IS_BIG) this.total.setFraction(bigs.get(at)!);
    else this.total.setSmall(numbers[at]!, numbers[at + 1]!);
    return numbers[at + 1] !== 0;
  }
}

/**
 * Adds each row to its group's aggregates as it comes, so that only the first row of each group need be held.
 * That does for a run that collects no rejects, as no other row is ever needed again.
 */
export class Folder {
  private readonly state: RowState;
  private readonly partials: Partials;
  private taken = 0;

  /** The row code finds these accumulators in the state, and so makes none of its own. */
  constructor(state: RowState, folds: readonly Fold[]) {
    const { heap, accumulators } = state;
    this.state = state;
    this.partials = new Partials(Math.max(1, folds.length));
    for (const [index, { of, pack }] of folds.entries())
      accumulators[index] =
        of === "count"
          ? new FoldedCount(heap, this.partials, NUMBERS * index)
          : new FoldedTotal(this.partials, NUMBERS * index, of, new Total(heap, of, pack));
  }

  /** The group that the row code's `gather` adds to. */
  select(group: number): void {
    this.partials.select(group);
  }

  /** Gives the row code the aggregates of the next group. */
  takeNext(): void {
    const { heap, accumulators } = this.state;
    const totals = heap.spans(accumulators.length + 1);
    this.select(this.taken++);
    for (let index = 0; index < accumulators.length; index++) setCell(heap, totals + 2 * index, accumulators[index]!.take());
    this.state.totals = totals;
  }
}
