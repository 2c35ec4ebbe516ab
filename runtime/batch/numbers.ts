import { ROUNDINGS, type Rounding } from "../base/rounding.js";
import { NUMBERS_BASE64 } from "../simd/batch-numbers.built.js";
import type { Exact } from "../values/exact.js";
import type { NumberForm, ResultFormat } from "../values/exact-cells.js";
import { byteOf, powerOfTen } from "../values/short-number.js";
import type { Batch, Numbers, Tests, Texts } from "./batch.js";

/** The exports of simd/assembly/batch/numbers.ts. */
interface NumberKernels {
  read(task: number, out: Numbers, values: Texts, point: number, thousands: number): void;
  fill(task: number, out: Numbers, numerator: number, denominator: number): void;
  calculate(task: number, out: Numbers, lefts: Numbers, rights: Numbers, operation: number): void;
  compare(task: number, out: Tests, lefts: Numbers, rights: Numbers, outcomes: number): void;
  round(task: number, out: Numbers, numbers: Numbers, shift: number, rounding: number): void;
  write(task: number, out: Texts, numbers: Numbers, scale: number, shift: number, rounding: number, point: number): void;
}

const OPERATIONS = ["add", "subtract", "multiply", "divide", "min", "max"] as const;
/** A bit each for less, equal and greater. */
const OUTCOMES = { lt: 1, lte: 3, gte: 6, gt: 4 };
const FEWEST = -1;
const AS_READ = -2;

export interface BatchFormat extends Omit<ResultFormat, "scale"> {
  /** "as read" is for decimals that have only been added and multiplied. */
  readonly scale?: number | "as read" | undefined;
}

/** Exact arithmetic for a batch. It declines a number that is written unusually, or that doubles cannot hold. */
export class BatchNumbers {
  private readonly batch: Batch;
  private readonly kernels: NumberKernels;

  constructor(batch: Batch) {
    this.batch = batch;
    this.kernels = batch.link(NUMBERS_BASE64);
  }

  read(values: Texts, form: NumberForm = { point: "." }): Numbers {
    const out = this.batch.vector<Numbers>();
    const [point, thousands] = "point" in form ? [form.point] : [form.decimal, form.thousands];
    this.kernels.read(this.batch.task, out, values, byteOf(point), byteOf(thousands));
    return out;
  }

  constant({ numerator, denominator, big }: Exact): Numbers {
    return big ? this.fill(Number.NaN, 1) : this.fill(numerator, denominator);
  }

  calculate(lefts: Numbers, operation: (typeof OPERATIONS)[number], rights: Numbers): Numbers {
    const out = this.batch.vector<Numbers>();
    this.kernels.calculate(this.batch.task, out, lefts, rights, OPERATIONS.indexOf(operation));
    return out;
  }

  negate(numbers: Numbers): Numbers {
    return this.calculate(numbers, "multiply", this.fill(-1, 1));
  }

  abs(numbers: Numbers): Numbers {
    return this.calculate(numbers, "max", this.negate(numbers));
  }

  compare(lefts: Numbers, comparison: keyof typeof OUTCOMES, rights: Numbers): Tests {
    const out = this.batch.vector<Tests>();
    this.kernels.compare(this.batch.task, out, lefts, rights, OUTCOMES[comparison]);
    return out;
  }

  round(numbers: Numbers, digits: number, rounding: Rounding): Numbers {
    const out = this.batch.vector<Numbers>();
    this.kernels.round(this.batch.task, out, numbers, powerOfTen(digits), ROUNDINGS.indexOf(rounding));
    return out;
  }

  write(numbers: Numbers, { scale, rounding = "halfUp", outDecimal = "." }: BatchFormat = {}): Texts {
    const { batch } = this;
    const out = batch.vector<Texts>();
    const digits = scale === "as read" ? AS_READ : (scale ?? FEWEST);
    const shift = powerOfTen(Math.max(0, digits));
    batch.beginWriting();
    this.kernels.write(batch.task, out, numbers, digits, shift, ROUNDINGS.indexOf(rounding), byteOf(outDecimal));
    batch.endWriting();
    return out;
  }

  private fill(numerator: number, denominator: number): Numbers {
    const out = this.batch.vector<Numbers>();
    this.kernels.fill(this.batch.task, out, numerator, denominator);
    return out;
  }
}
