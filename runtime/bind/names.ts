/** Where a name is among a file's. */
export type FindName = (name: string) => readonly number[];

/** Ignores case without regard to language: `Straße` and `STRASSE` fold alike. */
export const foldCase = (text: string): string => text.toUpperCase().toLowerCase();

const loosely = (name: string): string => foldCase(name.normalize("NFKC").trim());

export const positionsByName = (names: readonly string[]): Map<string, number[]> => {
  const positions = new Map<string, number[]>();
  for (const [position, name] of names.entries()) if (!positions.get(name)?.push(position)) positions.set(name, [position]);
  return positions;
};

/** Finds a name exactly, or else under one spelling that differs only in case, spaces around it and normal form. */
export const indexNames = (names: readonly string[], mayBeLoose: (name: string) => boolean): FindName => {
  const exact = positionsByName(names);
  const loose = positionsByName(names.map(loosely));
  return (name) => {
    const positions = exact.get(name) || (mayBeLoose(name) && loose.get(loosely(name))) || [];
    return positions.every((position) => names[position] === names[positions[0]!]) ? positions : [];
  };
};

/** A header name that is matched only loosely takes the first of these spellings that matches it. */
export const respell = (header: readonly string[], find: FindName, spellings: ReadonlySet<string>): string[] => {
  const names = [...header];
  for (const name of spellings) for (const position of find(name)) if (!spellings.has(names[position]!)) names[position] = name;
  return names;
};
