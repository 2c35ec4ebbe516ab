// Accumulators that keep a number for every group at once. Each stands in for the row code's own.

import type { Accumulator } from "../contracts/row-state.js";
import { ABSENT, type Heap, type Value } from "../memory/heap.js";
import { Total } from "./accumulators.js";
import { Exact } from "./exact.js";
import type { Fraction } from "./fraction.js";
import { fromInteger } from "./integer.js";
import { SAFE } from "./short-number.js";

const FIRST_GROUPS = 1 << 10;
/** A group has these for each aggregate: a count or a numerator, and a denominator. That is 0 before any value. */
const NUMBERS = 2;
/** In place of the denominator of a least or a greatest number. */
const IS_BIG = -1;

export interface Fold {
  readonly of: "count" | "sum" | "min" | "max";
  /** As `Total` takes it. */
  readonly pack?: (heap: Heap, total: Exact) => Value;
}

/** The aggregates of a group lie side by side, so that a row touches one place in memory. */
export class Partials {
  numbers: Float64Array;
  /** The one that the row code adds to, or takes. */
  group = 0;
  /** Nothing reads it. It keeps V8 from leaving out what `expect` loads. */
  loaded = 0;
  readonly stride: number;
  /** The numbers that doubles cannot hold. For a sum it is only a part, so that most rows can still be added to the doubles. */
  readonly bigs = new Map<number, Fraction>();

  constructor(aggregates: number) {
    this.stride = NUMBERS * aggregates;
    this.numbers = new Float64Array(this.stride * FIRST_GROUPS);
  }

  /** The first so many groups will soon be added to. Loading them in a row waits for their memory all at once. */
  expect(groups: Int32Array, count: number): void {
    const { numbers, stride } = this;
    let loaded = 0;
    for (let at = 0; stride > 0 && at < count; at++)
      loaded += numbers[groups[at]! * stride]! + numbers[(groups[at]! + 1) * stride - 1]!;
    this.loaded = loaded;
  }

  makeRoom(groups: number): void {
    if (groups * this.stride <= this.numbers.length) return;
    const larger = new Float64Array(2 * groups * this.stride).fill(0);
    larger.set(this.numbers);
    this.numbers = larger;
  }
}

export class FoldedCount implements Accumulator {
  private readonly heap: Heap;
  private readonly partials: Partials;
  private readonly offset: number;

  constructor(heap: Heap, partials: Partials, index: number) {
    this.heap = heap;
    this.partials = partials;
    this.offset = NUMBERS * index;
  }

  add(): void {
    this.addTo(this.partials.group, 1);
  }

  addTo(group: number, count: number): void {
    this.partials.numbers[group * this.partials.stride + this.offset]! += count;
  }

  take(): Value {
    const { numbers, group, stride } = this.partials;
    return fromInteger(this.heap, numbers[group * stride + this.offset]!);
  }
}

export class FoldedTotal implements Accumulator {
  private readonly partials: Partials;
  private readonly offset: number;
  private readonly of: Exclude<Fold["of"], "count">;
  /** It only writes the results. */
  private readonly single: Total;
  private readonly total = new Exact();
  private readonly given = new Exact();

  constructor(heap: Heap, partials: Partials, index: number, of: FoldedTotal["of"], pack: Fold["pack"]) {
    this.partials = partials;
    this.offset = NUMBERS * index;
    this.of = of;
    this.single = new Total(heap, of, pack);
  }

  add(number: Exact): void {
    this.combine(this.partials.group * this.partials.stride + this.offset, number);
  }

  /** Most numbers have no more decimals than the sum that they are added to. */
  addTo(group: number, numerator: number, denominator: number): void {
    const { numbers, stride } = this.partials;
    const at = group * stride + this.offset;
    const factor = numbers[at + 1]! / denominator;
    const added = numerator * factor;
    if (
      this.of === "sum" &&
      factor >= 1 &&
      Math.floor(factor) * denominator === numbers[at + 1] &&
      Math.abs(numbers[at]!) + Math.abs(added) < SAFE
    )
      numbers[at]! += added;
    else this.combine(at, this.given.setSmall(numerator, denominator));
  }

  take(): Value {
    const { group, stride, bigs } = this.partials;
    const at = group * stride + this.offset;
    if (!this.load(at)) return ABSENT;
    this.single.add(this.total);
    if (this.of === "sum" && bigs.has(at)) this.single.add(this.total.setFraction(bigs.get(at)!));
    return this.single.take();
  }

  private combine(at: number, number: Exact): void {
    const { total, of } = this;
    const { numbers, bigs } = this.partials;
    if (!this.load(at)) total.set(number);
    else if (of === "sum") total.add(number);
    else if (of === "min") total.min(number);
    else total.max(number);
    if (total.big && of === "sum") {
      bigs.set(at, (bigs.has(at) ? total.add(this.given.setFraction(bigs.get(at)!)) : total).fraction);
      total.setSmall(0, 1);
    } else if (total.big) bigs.set(at, total.big);
    numbers[at] = total.numerator;
    numbers[at + 1] = total.big ? IS_BIG : total.denominator;
  }

  /** Returns whether the group has a value yet. */
  private load(at: number): boolean {
    const { numbers, bigs } = this.partials;
    if (numbers[at + 1] === IS_BIG) this.total.setFraction(bigs.get(at)!);
    else this.total.setSmall(numbers[at]!, numbers[at + 1]!);
    return numbers[at + 1] !== 0;
  }
}
