import { TESTS_HEX } from "../simd/batch-tests.built.js";
import { type Batch, DECLINED, type Tests, type Texts } from "./batch.js";

/** The exports of simd/assembly/batch/tests.ts. */
interface TestKernels {
  blank(task: number, out: Tests, values: Texts): void;
  find(task: number, out: Tests, values: Texts, parts: Texts, where: number): void;
  pick(task: number, out: number, tests: Tests, ifSo: number, otherwise: number): void;
}

const PLACES = ["in", "startsWith", "endsWith", "contains"] as const;

/** Conditions and choices for a batch. All sides are worked out, but only what the row code would look at counts. */
export class BatchTests {
  private readonly batch: Batch;
  private readonly kernels: TestKernels;

  constructor(batch: Batch) {
    this.batch = batch;
    this.kernels = batch.link(TESTS_HEX);
  }

  always(holds: boolean): Tests {
    return this.batch.filled(Number(holds));
  }

  blank(values: Texts): Tests {
    const out = this.batch.vector<Tests>();
    this.kernels.blank(this.batch.task, out, values);
    return out;
  }

  equal(values: Texts, others: Texts): Tests {
    return this.find(values, "in", others);
  }

  find(values: Texts, where: (typeof PLACES)[number], parts: Texts): Tests {
    const out = this.batch.vector<Tests>();
    this.kernels.find(this.batch.task, out, values, parts, PLACES.indexOf(where));
    return out;
  }

  /** Declines what is neither of the two words, nor blank. */
  isTrue(values: Texts, yes: Texts, no: Texts): Tests {
    const isFalse = this.any(this.equal(values, no), this.blank(values));
    return this.pick(
      isFalse,
      this.always(false),
      this.pick(this.equal(values, yes), this.always(true), this.batch.filled<Tests>(DECLINED)),
    );
  }

  not(tests: Tests): Tests {
    return this.pick(tests, this.always(false), this.always(true));
  }

  all(first: Tests, ...others: Tests[]): Tests {
    return others.reduce((sofar, next) => this.pick(sofar, next, sofar), first);
  }

  any(first: Tests, ...others: Tests[]): Tests {
    return others.reduce((sofar, next) => this.pick(sofar, sofar, next), first);
  }

  pick<Vector extends Texts | Tests>(tests: Tests, ifSo: Vector, otherwise: Vector): Vector {
    const out = this.batch.vector<Vector>();
    this.kernels.pick(this.batch.task, out, tests, ifSo, otherwise);
    return out;
  }

  /** Gives `values`, but declines the rows that `earlier` does. */
  after(earlier: Texts, values: Texts): Texts {
    return this.pick(this.blank(earlier), values, values);
  }

  /** Leaves the rows that meet the test to the row code, which has the words for what is wrong with them. */
  declineIf(tests: Tests, values: Texts): Texts {
    return this.pick(tests, this.batch.constant(DECLINED), values);
  }
}
