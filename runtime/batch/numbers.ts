import { ROUNDINGS, type Rounding } from "../base/rounding.js";
import { NUMBERS_HEX } from "../simd/batch-numbers.built.js";
import type { Exact } from "../values/exact.js";
import type { NumberForm, ResultFormat } from "../values/exact-cells.js";
import type { Operation } from "../values/figures.js";
import { byteOf, powerOfTen } from "../values/short-number.js";
import type { Batch, Numbers, Tests, Texts } from "./batch.js";

/** The exports of simd/assembly/batch/numbers.ts. */
interface NumberKernels {
  read(task: number, out: Numbers, values: Texts, point: number, thousands: number, keepsBlank: boolean): void;
  fill(task: number, out: Numbers, numerator: number, denominator: number): void;
  calculate(task: number, out: Numbers, lefts: Numbers, rights: Numbers, operation: number, refused: number): void;
  blank(task: number, out: Tests, numbers: Numbers): void;
  pick(task: number, out: Numbers, tests: Tests, ifSo: Numbers, otherwise: Numbers): void;
  pack(task: number, out: Texts, numbers: Numbers): void;
  keepUnpacked(task: number, written: Texts, values: Texts): void;
  compare(task: number, out: Tests, lefts: Numbers, rights: Numbers, outcomes: number): void;
  round(task: number, out: Numbers, numbers: Numbers, shift: number, rounding: number): void;
  write(task: number, out: Texts, numbers: Numbers, scale: number, shift: number, rounding: number, point: number): void;
}

const OPERATIONS = ["add", "subtract", "multiply", "divide", "min", "max"] as const;
/** A bit each for less, equal and greater. */
const OUTCOMES = { lt: 1, eq: 2, lte: 3, ne: 5, gte: 6, gt: 4 };
/** A bit each for the sides that may not be blank alone. */
const REFUSED = { neither: 0, left: 1, right: 2, either: 3 };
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
    this.kernels = batch.link(NUMBERS_HEX);
  }

  /** A blank is zero. */
  read(values: Texts, form?: NumberForm): Numbers {
    return this.readAll(values, form, false);
  }

  /** A blank stays one. */
  figures(values: Texts, form?: NumberForm): Numbers {
    return this.readAll(values, form, true);
  }

  constant({ numerator, denominator, big }: Exact): Numbers {
    return big ? this.fill(Number.NaN, 1) : this.fill(numerator, denominator);
  }

  calculate(lefts: Numbers, operation: Operation, rights: Numbers, refused: keyof typeof REFUSED = "neither"): Numbers {
    if (operation === "mod") {
      const quotients = this.round(this.calculate(lefts, "divide", rights, refused), 0, "floor");
      return this.calculate(lefts, "subtract", this.calculate(quotients, "multiply", rights));
    }
    const out = this.batch.vector<Numbers>();
    this.kernels.calculate(this.batch.task, out, lefts, rights, OPERATIONS.indexOf(operation), REFUSED[refused]);
    return out;
  }

  blank(numbers: Numbers): Tests {
    const out = this.batch.vector<Tests>();
    this.kernels.blank(this.batch.task, out, numbers);
    return out;
  }

  pick(tests: Tests, ifSo: Numbers, otherwise: Numbers): Numbers {
    const out = this.batch.vector<Numbers>();
    this.kernels.pick(this.batch.task, out, tests, ifSo, otherwise);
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

  pack(numbers: Numbers): Texts {
    const { batch } = this;
    const out = batch.vector<Texts>();
    batch.beginWriting();
    this.kernels.pack(batch.task, out, numbers);
    batch.endWriting();
    return out;
  }

  spell(values: Texts): Texts {
    const written = this.write(this.figures(values));
    this.kernels.keepUnpacked(this.batch.task, written, values);
    return written;
  }

  private readAll(values: Texts, form: NumberForm | undefined, keepsBlank: boolean): Numbers {
    const out = this.batch.vector<Numbers>();
    const [point, thousands] = !form ? ["."] : "point" in form ? [form.point] : [form.decimal, form.thousands];
    this.kernels.read(this.batch.task, out, values, byteOf(point), byteOf(thousands), keepsBlank);
    return out;
  }

  private fill(numerator: number, denominator: number): Numbers {
    const out = this.batch.vector<Numbers>();
    this.kernels.fill(this.batch.task, out, numerator, denominator);
    return out;
  }
}
