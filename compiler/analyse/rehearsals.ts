import type { Need } from "../../runtime/contracts/columns.js";
import type { Computation, Rehearsal } from "../language/plan.js";
import type { Writers } from "./writers.js";

/** Works out which steps must run ahead of their turn, for something that reads their results. */
export class Rehearsals {
  private readonly writers: Writers;
  private readonly computations: readonly Computation[];

  constructor(writers: Writers, computations: readonly Computation[]) {
    this.writers = writers;
    this.computations = computations;
  }

  /** The computations that these steps take, in the order of evaluation. */
  withAllNeeded(steps: readonly number[]): number[] {
    const needed = new Set(steps);
    for (const step of needed)
      for (const need of this.writers.results.get(step)!.needs) if (need.step !== undefined) needed.add(need.step);
    return this.computations.map(({ step }) => step).filter((step) => needed.has(step));
  }

  /** What meets these needs, once the rehearsals in `earlier` have run. */
  meeting(needs: readonly Need[], earlier: readonly Rehearsal[] = []): Rehearsal[] {
    const done = earlier.flatMap(({ unlessInput, steps }) => (unlessInput === undefined ? steps : []));
    const stepsFor = (unlessInput: string | undefined): number[] =>
      this.withAllNeeded(needs.flatMap(({ column, step }) => (column === unlessInput ? (step ?? []) : [])));
    const certain = stepsFor(undefined).filter((step) => !done.includes(step));
    const conditional = [...new Set(needs.flatMap(({ column }) => column ?? []))].map((unlessInput) => ({
      unlessInput,
      steps: stepsFor(unlessInput).filter((step) => !done.includes(step) && !certain.includes(step)),
    }));
    return [{ unlessInput: undefined, steps: certain }, ...conditional].filter(({ steps }) => steps.length > 0);
  }
}
