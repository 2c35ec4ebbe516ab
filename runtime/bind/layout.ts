import type { ColumnStep, CopyStep, Rules, Step } from "../program.js";

export const DEFAULT_GROUP = "default";
export const VIRTUAL_GROUP = "virtual";

export interface LaidColumn<Type = unknown> {
  readonly name: string;
  /** Which of the input's columns of this name it is, from 0. */
  readonly repeat: number;
  /** The step whose value it has in the end. A removal leaves it empty. */
  readonly step: Step<Type>;
}

interface Steps<Type> {
  readonly steps: readonly Step<Type>[];
  readonly rules?: Rules | undefined;
}

export const keyOf = ({ name, repeat }: LaidColumn): string => `${repeat} ${name}`;

export const isOpenCopy = (step: Step<unknown>): boolean => step.kind === "copy" && !step.include;

export const stepsFor = <Type>({ steps }: Steps<Type>, groups: readonly string[]): Step<Type>[] =>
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

/** What `layOut` gives where no step removes a column, and no two can write the same one. */
export const layOutApart = <Type>(program: Steps<Type>, group: string, inputNames: readonly string[]): LaidColumn<Type>[] =>
  stepsFor(program, [group]).flatMap((step) => columnsOf(step as CopyStep | ColumnStep<Type>, inputNames));

/** A group's columns for an input with these names: their order follows the list, their values the ranks. */
export const layOut = <Type>(program: Steps<Type>, group: string, inputNames: readonly string[]): LaidColumn<Type>[] => {
  let order: LaidColumn<Type>[] = [];
  const listed = new Set<string>();
  const finalStep = new Map<string, Step<Type>>();
  const removal = new Map<string, Step<Type>>();
  const claim = (claims: Map<string, Step<Type>>, key: string, step: Step<Type>): void => {
    if (step.rank! > (claims.get(key)?.rank ?? -1)) claims.set(key, step);
  };

  for (const step of stepsFor(program, [group])) {
    if (step.kind === "remove") {
      const names = new Set(step.names);
      for (const name of names) claim(removal, name, step);
      for (const column of order) if (names.has(column.name)) listed.delete(keyOf(column));
      order = order.filter(({ name }) => !names.has(name));
      continue;
    }
    for (const column of columnsOf(step, inputNames)) {
      const key = keyOf(column);
      claim(finalStep, key, step);
      if (program.rules?.repeatsNames || !listed.has(key)) order.push(column);
      listed.add(key);
    }
  }
  return order.map((column) => {
    const [written, removed] = [finalStep.get(keyOf(column))!, removal.get(column.name)];
    return { ...column, step: removed && removed.rank! > written.rank! ? removed : written };
  });
};
