import type { CopyStep, Selection, Step } from "../contracts/columns.js";

export interface LaidColumn<Type = unknown> {
  readonly name: string;
  /** For a copy: the input's name for it. */
  readonly from: string;
  /** Which of the input's columns of this name it is, from 0. */
  readonly repeat: number;
  /** The step whose value it has in the end. A removal leaves it empty. */
  readonly step: Step<Type>;
}

export const keyOf = ({ name, repeat }: Pick<LaidColumn, "name" | "repeat">): string => `${repeat} ${name}`;

export const isOpenCopy = (step: Step<unknown>): boolean => step.kind === "copy" && !step.include;

export const stepsFor = <Type>(steps: readonly Step<Type>[], groups: readonly string[]): Step<Type>[] =>
  steps.filter((step) => step.groups.some((group) => groups.includes(group)));

/** Each step's turn in the order of evaluation. */
export function ranksOf<Type>(steps: readonly Step<Type>[]): Map<Step<Type>, number> {
  const priorityOf = ({ priority = Number.MAX_VALUE }: Step<Type>): number => priority;
  return new Map([...steps].sort((left, right) => priorityOf(left) - priorityOf(right)).map((step, rank) => [step, rank]));
}

/** The input columns that a copy asks for by name. */
export function namesWanted({ include = [], rename = [] }: CopyStep<unknown>): string[] {
  return [...new Set([...include, ...rename.map(([from]) => from)])];
}

export function copyFilter({ include, exclude, matching }: Selection): (name: string) => boolean {
  const included = include && new Set(include);
  const excluded = new Set(exclude);
  const pattern = new RegExp(matching ?? "");
  return (name) => (included?.has(name) ?? true) && !excluded.has(name) && pattern.test(name);
}

export interface LayoutRules<Type> {
  /** A name that is appended twice stands twice. */
  readonly repeatsNames?: boolean;
  /** The new name of a copied column that `rename` does not hold. */
  newName(step: CopyStep<Type>, name: string): string;
  /** Hears that two copied columns have become one. */
  clash(step: CopyStep<Type>, names: readonly [string, string], name: string): void;
}

function copiedColumns<Type>(step: CopyStep<Type>, inputNames: readonly string[], rules: LayoutRules<Type>): LaidColumn<Type>[] {
  const renamed = new Map(step.rename);
  const latest = new Map<string, LaidColumn<Type>>();
  return inputNames.filter(copyFilter(step)).map((from) => {
    const name = renamed.get(from) ?? rules.newName(step, from);
    const earlier = latest.get(name);
    if (earlier && earlier.from !== from) rules.clash(step, [earlier.from, from], name);
    const column = { name, from, repeat: earlier ? earlier.repeat + 1 : 0, step };
    latest.set(name, column);
    return column;
  });
}

/** One group's columns for an input with these names: their order follows the list of its steps, and their values the ranks. */
export function layOut<Type>(
  steps: readonly Step<Type>[],
  inputNames: readonly string[],
  rules: LayoutRules<Type>,
): LaidColumn<Type>[] {
  let order: LaidColumn<Type>[] = [];
  const listed = new Set<string>();
  const lastWrite = new Map<string, LaidColumn<Type>>();
  const lastRemoval = new Map<string, Step<Type>>();
  const ranks = ranksOf(steps);
  const isAfter = (step: Step<Type>, other: Step<Type> | undefined): boolean => !other || ranks.get(step)! > ranks.get(other)!;

  for (const step of steps) {
    if (step.kind === "remove") {
      const names = new Set(step.names);
      for (const name of names) if (isAfter(step, lastRemoval.get(name))) lastRemoval.set(name, step);
      for (const column of order) if (names.has(column.name)) listed.delete(keyOf(column));
      order = order.filter(({ name }) => !names.has(name));
      continue;
    }
    const columns =
      step.kind === "copy" ? copiedColumns(step, inputNames, rules) : [{ name: step.name, from: step.name, repeat: 0, step }];
    for (const column of columns) {
      const key = keyOf(column);
      if (isAfter(step, lastWrite.get(key)?.step)) lastWrite.set(key, column);
      if (rules.repeatsNames || !listed.has(key)) order.push(column);
      listed.add(key);
    }
  }
  return order.map((column) => {
    const written = lastWrite.get(keyOf(column))!;
    const removal = lastRemoval.get(column.name);
    return removal && isAfter(removal, written.step) ? { ...column, step: removal } : written;
  });
}
