/** Where a name is among a file's. */
export type FindName = (name: string) => readonly number[];

/** Ignores case without regard to language: `Straße` and `STRASSE` fold alike. */
export const foldCase = (text: string): string => text.toUpperCase().toLowerCase();

const loosely = (name: string): string => foldCase(name.normalize("NFKC").trim());

export function namesOf(named: readonly { readonly name: string }[]): string[] {
  return named.map(({ name }) => name);
}

export function positionsByName(names: readonly string[]): Map<string, number[]> {
  const positions = new Map<string, number[]>();
  for (const [position, name] of names.entries()) {
    const earlier = positions.get(name);
    if (earlier) earlier.push(position);
    else positions.set(name, [position]);
  }
  return positions;
}

/** Finds a name exactly, or else under one spelling that differs only in case, spaces around it and normal form. */
export function indexNames(names: readonly string[], mayBeLoose: (name: string) => boolean): FindName {
  const exact = positionsByName(names);
  let loose: Map<string, number[]> | undefined;
  return (name) => {
    if (exact.has(name) || !mayBeLoose(name)) return exact.get(name) ?? [];
    loose ??= positionsByName(names.map(loosely));
    const positions = loose.get(loosely(name)) ?? [];
    const spellings = new Set(positions.map((position) => names[position]));
    return spellings.size === 1 ? positions : [];
  };
}

/** A header name that is matched only loosely takes the first of these spellings that matches it. */
export function respell(header: readonly string[], find: FindName, spellings: ReadonlySet<string>): string[] {
  const names = [...header];
  for (const name of spellings) {
    for (const position of find(name)) if (!spellings.has(names[position]!)) names[position] = name;
  }
  return names;
}
