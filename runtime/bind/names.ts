import type { Step } from "../program.js";

/** Ignores case without regard to language: `Straße` and `STRASSE` fold alike. */
export function foldCase(text: string): string {
  return text.toUpperCase().toLowerCase();
}

const loosely = (name: string): string => foldCase((/^[ -~]*$/.test(name) ? name : name.normalize("NFKC")).trim());

export function positionsByName(names: readonly string[]): Map<string, number[]> {
  const positions = new Map<string, number[]>();
  names.forEach((name, position) => {
    if (!positions.get(name)?.push(position)) positions.set(name, [position]);
  });
  return positions;
}

/** Finds the mapping's names among a file's. */
export class NameIndex {
  private readonly names: readonly string[];
  private readonly exact: Map<string, number[]>;
  private loose: Map<string, number[]> | undefined;

  private readonly mayBeLoose: (name: string) => boolean;

  constructor(names: readonly string[], mayBeLoose = (_name: string): boolean => true) {
    this.names = names;
    this.exact = positionsByName(names);
    this.mayBeLoose = mayBeLoose;
  }

  /** Where the name is: exactly, or else under one spelling that differs only in case, spaces around it and normal form. */
  find(name: string): readonly number[] {
    const exact = this.exact.get(name);
    if (exact || !this.mayBeLoose(name)) return exact ?? [];
    this.loose ??= positionsByName(this.names.map(loosely));
    const positions = this.loose.get(loosely(name)) ?? [];
    return positions.every((position) => this.names[position] === this.names[positions[0]!]) ? positions : [];
  }

  has(name: string): boolean {
    return this.find(name).length > 0;
  }
}

/** The input columns that copies and removals name. */
export function listedNames(steps: readonly Step[]): string[] {
  const written = new Set(steps.map((step) => step.kind === "column" && step.name));
  return steps.flatMap((step) => {
    if (step.kind === "copy") return [...(step.include ?? []), ...(step.exclude ?? [])];
    return step.kind === "remove" ? step.names.filter((name) => !written.has(name)) : [];
  });
}

/** A header name that is matched only loosely takes the first of these spellings that matches it. */
export function respell(header: readonly string[], index: NameIndex, spellings: readonly string[]): string[] {
  const spelled = new Set(spellings);
  const names = [...header];
  for (const name of spelled) for (const position of index.find(name)) if (!spelled.has(names[position]!)) names[position] = name;
  return names;
}
