import type { InputOptions } from "../public-types.js";

/** Where a name is among a file's. */
export type FindName = (name: string) => readonly number[];

/** Ignores case without regard to language: `Straße` and `STRASSE` fold alike. */
export const foldCase = (text: string): string => text.toUpperCase().toLowerCase();

/** What is left of a name when case, normal form and the spaces around it do not count. */
export const loosely = (name: string): string => foldCase(name.normalize("NFKC").trim());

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
function respell(header: readonly string[], find: FindName, spellings: ReadonlySet<string>): string[] {
  const names = [...header];
  for (const name of spellings) {
    for (const position of find(name)) if (!spellings.has(names[position]!)) names[position] = name;
  }
  return names;
}

type Aliases = NonNullable<InputOptions["aliases"]>;

function findAlias(alias: string, meaning: Aliases[string], names: readonly string[], find: FindName): readonly number[] {
  if (meaning === null) return [];
  const own = find(alias);
  const firstThere = (...choices: (readonly number[])[]): readonly number[] => choices.find(({ length }) => length > 0) ?? [];
  if (typeof meaning === "string") return firstThere(find(meaning), own);
  if ("position" in meaning) return meaning.position <= names.length ? [meaning.position - 1] : own;
  if (!("name" in meaning)) return firstThere(own, ...meaning.map(find));
  const occurrence = meaning.occurrence ?? 1;
  return firstThere(find(meaning.name).slice(occurrence - 1, occurrence), own);
}

/** Finds the aliases too. In a rejects file they have been applied already, so there a name comes first. */
export function withAliases(find: FindName, names: readonly string[], aliases: Aliases = {}, areApplied = false): FindName {
  const findLoosely = indexNames(names, () => true);
  return (name) => {
    if (!Object.hasOwn(aliases, name) || (areApplied && names.includes(name))) return find(name);
    return findAlias(name, aliases[name]!, names, findLoosely);
  };
}

/** What a header that has these columns is sure to hold. An alias with several spellings, or a position, promises nothing. */
export function headerTexts(names: readonly string[], aliases: Aliases = {}): string[] {
  return names.flatMap((name) => {
    const meaning = Object.hasOwn(aliases, name) ? aliases[name]! : name;
    if (typeof meaning === "string") return meaning;
    return meaning && "name" in meaning ? meaning.name : [];
  });
}

/** Every name under which a header may have an alias. */
export function aliasSpellings(aliases: Aliases = {}): string[] {
  return Object.values(aliases).flatMap((meaning) => {
    if (typeof meaning === "string" || Array.isArray(meaning)) return meaning;
    return meaning && "name" in meaning ? meaning.name : [];
  });
}

/** The header with each column that the mapping names under that name. A column that loses its name to an alias is marked. */
export function renameHeader(header: readonly string[], find: FindName, spellings: ReadonlySet<string>): string[] {
  const isHidden = (name: string, position: number): boolean => spellings.has(name) && !find(name).includes(position);
  return respell(
    header.map((name, position) => (isHidden(name, position) ? `${name} (own)` : name)),
    find,
    spellings,
  );
}

/** Numbers the repeats of a name, as in `a`, `a_2`, and names a column that has none by its position. */
export function distinctNames(names: readonly string[]): string[] {
  const given = new Set(names);
  const used = new Set<string>();
  return names.map((name, position) => {
    const stem = name === "" ? `column${position + 1}` : name;
    let chosen = stem;
    for (let number = 2; used.has(chosen) || (chosen !== name && given.has(chosen)); number++) chosen = `${stem}_${number}`;
    used.add(chosen);
    return chosen;
  });
}

/** For text that was given as CSV. */
export function looksLikePath(text: string): boolean {
  return text.length < 4096 && /^(https?:\/\/\S+|[^\r\n,;\t]+\.([ct]sv|txt|dat|gz))$/i.test(text);
}
