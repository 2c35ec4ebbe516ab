import type { Need, Program } from "../program.js";
import { VIRTUAL_GROUP } from "./layout.js";

export interface Demand {
  /** Which steps run, by their place in the list. */
  readonly runs: boolean[];
  /** The reads of input columns that those steps make, met or not. */
  readonly reads: (Need & { column: string })[];
}

/** Follows what the requested groups need, given which input columns there are. */
export function findDemand(
  program: Pick<Program, "steps" | "needs">,
  groups: readonly string[],
  has: (name: string) => boolean,
): Demand {
  const { steps } = program;
  const runs = steps.map((step) => step.groups.some((group) => group === VIRTUAL_GROUP || groups.includes(group)));
  const needsOf = (index: number): readonly Need[] => (steps[index]!.kind === "column" && steps[index]!.needs) || [];
  const waiting = [...(program.needs ?? []), ...runs.flatMap((isWanted, index) => (isWanted ? needsOf(index) : []))];
  const reads: Demand["reads"] = [];
  for (const need of waiting) {
    const { column, step } = need;
    if (column !== undefined && (step === undefined || has(column))) reads.push({ ...need, column });
    else if (step !== undefined && !runs[step]) {
      runs[step] = true;
      waiting.push(...needsOf(step));
    }
  }
  return { runs, reads };
}

export interface ColumnsRead {
  /** Without these a run fails. */
  readonly required: string[];
  readonly optional: string[];
}

export function columnsRead(program: Pick<Program, "steps" | "needs">, groups: readonly string[]): ColumnsRead {
  const { runs, reads } = findDemand(program, groups, () => false);
  const required = new Set(reads.filter((read) => !read.missing).map((read) => read.column));
  const included = program.steps.flatMap((step, index) => (runs[index] && step.kind === "copy" && step.include) || []);
  const optional = new Set(
    [...reads.flatMap((read) => (read.missing === "builtin" ? [] : read.column)), ...included].filter(
      (name) => !required.has(name),
    ),
  );
  return { required: [...required], optional: [...optional] };
}
