import type { Need, Step } from "../program.js";
import { stepsFor, VIRTUAL_GROUP } from "./layout.js";
import type { FindName } from "./names.js";

export type ColumnNeed = Need & { readonly column: string };

export interface Demand {
  /** Which steps run, by their place in the list, unless all always do. */
  readonly runs?: readonly boolean[];
  /** The reads of input columns that those steps make, met or not. */
  readonly needs: readonly ColumnNeed[];
}

interface Needy {
  readonly steps: readonly Step<unknown>[];
  readonly needs: readonly Need[];
  findDemand?(program: Needy, groups: readonly string[], find: FindName): Demand;
}

/** Follows what the requested groups need, given which input columns there are. */
export function findDemand(program: Needy, groups: readonly string[], find: FindName): Demand {
  const { steps } = program;
  const runs = steps.map((step) => step.groups.some((group) => group === VIRTUAL_GROUP || groups.includes(group)));
  const needsOf = (index: number): readonly Need[] => (steps[index]!.kind === "column" && steps[index]!.needs) || [];
  const waiting = [...program.needs, ...runs.flatMap((isWanted, index) => (isWanted ? needsOf(index) : []))];
  const needs: ColumnNeed[] = [];
  for (const need of waiting) {
    const { column, step } = need;
    if (column !== undefined && (step === undefined || find(column).length > 0)) needs.push({ ...need, column });
    else if (step !== undefined && !runs[step]) {
      runs[step] = true;
      waiting.push(...needsOf(step));
    }
  }
  return { runs, needs };
}

/** A program without `findDemand` lists all its reads itself. */
export const demandOf = (program: Needy, groups: readonly string[], find: FindName): Demand =>
  program.findDemand?.(program, groups, find) ?? (program as Demand);

/** Without the required ones a run fails. */
export const columnsRead = (program: Needy, groups: readonly string[]): readonly [required: string[], optional: string[]] => {
  const { needs } = demandOf(program, groups, () => []);
  const required = new Set(needs.flatMap(({ column, missing }) => (missing ? [] : column)));
  const all = new Set([
    ...needs.flatMap(({ column, missing }) => (missing === "builtin" ? [] : column)),
    ...stepsFor(program, [...groups, VIRTUAL_GROUP]).flatMap((step) => (step.kind === "copy" && step.include) || []),
  ]);
  return [[...required], [...all].filter((name) => !required.has(name))];
};
