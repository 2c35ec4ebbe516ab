import type { ColumnStep, CopyStep, Step } from "../contracts/columns.js";

export interface LaidColumn<Type = unknown> {
  readonly name: string;
  /** Which of the input's columns of this name it is, from 0. */
  readonly repeat: number;
  /** The step whose value it has in the end. A removal leaves it empty. */
  readonly step: Step<Type>;
}

export const keyOf = ({ name, repeat }: LaidColumn): string => `${repeat} ${name}`;

export const isOpenCopy = (step: Step<unknown>): boolean => step.kind === "copy" && !step.include;

export const stepsFor = <Type>(steps: readonly Step<Type>[], groups: readonly string[]): Step<Type>[] =>
  steps.filter((step) => step.groups.some((group) => groups.includes(group)));

export const copyFilter = (step: Pick<CopyStep, "include" | "exclude">): ((name: string) => boolean) => {
  const included = new Set(step.include);
  const excluded = new Set(step.exclude);
  return (name) => (!step.include || included.has(name)) && !excluded.has(name);
};

const columnsOf = <Type>(step: CopyStep | ColumnStep<Type>, inputNames: readonly string[]): LaidColumn<Type>[] => {
  const seen = new Map<string, number>();
  return (step.kind === "copy" ? inputNames.filter(copyFilter(step)) : [step.name]).map((name) => {
    const repeat = seen.get(name) ?? 0;
    seen.set(name, repeat + 1);
    return { name, repeat, step };
  });
};

/** Notes a step under a key, unless one that is evaluated later is already there. */
function claim<Type>(claims: Map<string, Step<Type>>, key: string, step: Step<Type>): void {
  if (step.rank > (claims.get(key)?.rank ?? -1)) claims.set(key, step);
}

/**
 * One group's columns for an input with these names: their order follows the list of its steps, and their values the ranks.
 * Under `repeatsNames`, a name that is appended twice stands twice.
 */
export function layOut<Type>(
  steps: readonly Step<Type>[],
  inputNames: readonly string[],
  repeatsNames = false,
): LaidColumn<Type>[] {
  let order: LaidColumn<Type>[] = [];
  const listed = new Set<string>();
  const lastWrite = new Map<string, Step<Type>>();
  const lastRemoval = new Map<string, Step<Type>>();

  for (const step of steps) {
    if (step.kind === "remove") {
      const names = new Set(step.names);
      for (const name of names) claim(lastRemoval, name, step);
      for (const column of order) if (names.has(column.name)) listed.delete(keyOf(column));
      order = order.filter(({ name }) => !names.has(name));
      continue;
    }
    for (const column of columnsOf(step, inputNames)) {
      const key = keyOf(column);
      claim(lastWrite, key, step);
      if (repeatsNames || !listed.has(key)) order.push(column);
      listed.add(key);
    }
  }
  return order.map((column) => {
    const write = lastWrite.get(keyOf(column))!;
    const removal = lastRemoval.get(column.name);
    return { ...column, step: removal && removal.rank > write.rank ? removal : write };
  });
}
