import type { FindName } from "../base/names.js";
import { type Namesake, type Need, type Step, VIRTUAL_GROUP } from "../contracts/columns.js";

export type ColumnNeed = Need & { readonly column: string };

export interface Demand {
  /** Which steps run, by their place in the list. */
  readonly runs: readonly boolean[];
  /** The reads of input columns that those steps make, met or not. */
  readonly needs: readonly ColumnNeed[];
}

export interface Needy {
  readonly steps: readonly Step<unknown>[];
  readonly needs: readonly Need[];
}

const needsOf = (step: Step<unknown>): readonly Need[] => (step.kind === "remove" ? [] : (step.needs ?? []));

/** Whether the input has a column of this name that the mapping's own has nothing to do with. */
export function isHidden({ name, madeFrom }: Namesake, find: FindName): boolean {
  const positions = find(name);
  return positions.length > 0 && !madeFrom.flatMap((source) => find(source)).some((position) => positions.includes(position));
}

/** Follows what the requested groups need, given which input columns there are. */
export function findDemand(program: Needy, groups: readonly string[], find: FindName): Demand {
  const { steps } = program;
  const runs = steps.map((step) => step.groups.some((group) => group === VIRTUAL_GROUP || groups.includes(group)));
  const waiting = [...program.needs, ...runs.flatMap((isWanted, index) => (isWanted ? needsOf(steps[index]!) : []))];
  const needs: ColumnNeed[] = [];
  for (const need of waiting) {
    const { column, step } = need;
    if (column !== undefined && (step === undefined || find(column).length > 0)) needs.push({ ...need, column });
    else if (step !== undefined && !runs[step]) {
      runs[step] = true;
      waiting.push(...needsOf(steps[step]!));
    }
  }
  return { runs, needs };
}
