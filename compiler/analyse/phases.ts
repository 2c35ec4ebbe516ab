import type { Need } from "../../runtime/contracts/columns.js";
import { positionalEffect } from "../language/effects.js";
import type { Computation, Plan, Prerequisite } from "../language/plan.js";
import type { Writers } from "../names/writers.js";

/** Works out which steps each phase needs before their turn. */
export class Phases {
  /** The steps that some phase before the last may work out. */
  readonly early = new Set<number>();
  private readonly writers: Writers;
  private readonly computations: readonly Computation[];

  constructor(writers: Writers, computations: readonly Computation[]) {
    this.writers = writers;
    this.computations = computations;
  }

  /** What meets these needs, once the steps in `earlier` have been worked out. */
  meeting(needs: readonly Need[], earlier: readonly Prerequisite[] = []): Prerequisite[] {
    const done = earlier.flatMap(({ unlessInput, steps }) => (unlessInput === undefined ? steps : []));
    const stepsFor = (unlessInput: string | undefined): number[] =>
      this.ahead(needs.flatMap(({ column, step }) => (column === unlessInput ? (step ?? []) : [])));
    const certain = stepsFor(undefined).filter((step) => !done.includes(step));
    const conditional = [...new Set(needs.flatMap(({ column }) => column ?? []))].map((unlessInput) => ({
      unlessInput,
      steps: stepsFor(unlessInput).filter((step) => !done.includes(step) && !certain.includes(step)),
    }));
    return [{ unlessInput: undefined, steps: certain }, ...conditional].filter(({ steps }) => steps.length > 0);
  }

  /** `fillDown` must see every row: as it is read, or in its turn to be written if the step depends on its position. */
  filling(steps: ReadonlySet<number>): Plan["filling"] {
    const isPositional = (step: number): boolean => positionalEffect(this.writers.results.get(step)!.effects) !== undefined;
    const read = this.ahead([...steps].filter((step) => !isPositional(step)));
    return { read, written: this.ahead([...steps].filter(isPositional)).filter((step) => !read.includes(step)) };
  }

  /** The computations that these steps take, in the order of evaluation. */
  private ahead(steps: readonly number[]): number[] {
    const needed = new Set(steps);
    for (const step of needed) {
      this.early.add(step);
      for (const need of this.writers.results.get(step)!.needs) if (need.step !== undefined) needed.add(need.step);
    }
    return this.computations.map(({ step }) => step).filter((step) => needed.has(step));
  }
}
