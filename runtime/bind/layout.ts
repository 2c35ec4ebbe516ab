import type { ColumnStep, CopyStep, Program, Step } from "../program.js";

export const DEFAULT_GROUP = "default";
export const VIRTUAL_GROUP = "virtual";

export interface LaidColumn {
  readonly name: string;
  /** Which of the input's columns of this name it is, from 0. */
  readonly repeat: number;
  /** The step whose value it has in the end. A removal leaves it empty. */
  readonly step: Step;
}

export function outputGroups(steps: readonly Pick<Step, "groups">[]): string[] {
  return [...new Set(steps.flatMap((step) => step.groups))].filter((group) => group !== VIRTUAL_GROUP);
}

export function isOpenCopy(step: Step): step is CopyStep {
  return step.kind === "copy" && !step.include;
}

export function copyFilter({ include, exclude }: Pick<CopyStep, "include" | "exclude">): (name: string) => boolean {
  const [included, excluded] = [include && new Set(include), new Set(exclude)];
  return (name) => (included?.has(name) ?? true) && !excluded.has(name);
}

/** A group's columns for an input with these names: their order follows the list, their values the ranks. */
export function layOut(
  { steps, rules }: Pick<Program, "steps" | "rules">,
  group: string,
  inputNames: readonly string[],
): LaidColumn[] {
  let order: { name: string; repeat: number; key: string }[] = [];
  const listed = new Set<string>();
  const finalStep = new Map<string, Step>();
  const removal = new Map<string, Step>();
  const claim = (claims: Map<string, Step>, key: string, step: Step): void => {
    if (step.rank > (claims.get(key)?.rank ?? -1)) claims.set(key, step);
  };
  const append = (step: CopyStep | ColumnStep, name: string, repeat: number): void => {
    const key = `${repeat} ${name}`;
    claim(finalStep, key, step);
    if (rules?.repeatsNames || !listed.has(key)) order.push({ name, repeat, key });
    listed.add(key);
  };

  for (const step of steps) {
    if (!step.groups.includes(group)) continue;
    if (step.kind === "column") append(step, step.name, 0);
    else if (step.kind === "copy") {
      const seen = new Map<string, number>();
      for (const name of inputNames.filter(copyFilter(step)))
        append(step, name, seen.set(name, (seen.get(name) ?? -1) + 1).get(name)!);
    } else {
      const names = new Set(step.names);
      for (const name of names) claim(removal, name, step);
      for (const { name, key } of order) if (names.has(name)) listed.delete(key);
      order = order.filter(({ name }) => !names.has(name));
    }
  }
  return order.map(({ name, repeat, key }) => {
    const [written, removed] = [finalStep.get(key)!, removal.get(name)];
    return { name, repeat, step: removed && removed.rank > written.rank ? removed : written };
  });
}
