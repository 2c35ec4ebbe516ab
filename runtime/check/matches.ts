// Which of a file's headers are the mapping's inputs.

import { aliasSpellings, indexNames, namesOf, withAliases } from "../base/names.js";
import { essenceOf, likeliest } from "../base/suggest.js";
import type { Group } from "../contracts/columns.js";
import type { Header } from "../contracts/rows.js";
import { repeatedColumn } from "../faults/catalogue/columns.js";
import type { Warn } from "../faults/fault.js";
import type { InputSettings } from "../options/settle.js";
import type { Input, InputOptions, Inspection } from "../public-types.js";

type ColumnsRead = Pick<Group, "required" | "optional">;

/** A declared column must be in the header, whether or not it is read. */
export function inputsOf(
  groups: readonly ColumnsRead[],
  { columns = [], aliases = {} }: Pick<InputOptions, "columns" | "aliases">,
): Input[] {
  const required = new Set([...groups.flatMap((group) => group.required), ...columns]);
  return [...new Set([...required, ...groups.flatMap((group) => group.optional)])].map((name) => ({
    name,
    required: required.has(name),
    aliases: Object.hasOwn(aliases, name) ? aliasSpellings({ [name]: aliases[name]! }).filter((other) => other !== name) : [],
  }));
}

/** No header is suggested twice, and one with the very words of a name goes to that name. */
function suggest(lacking: readonly Input[], headers: readonly string[]): Record<string, string> {
  const spare = new Set(headers.filter((header) => header.trim() !== ""));
  const suggestions = new Map<string, string>();
  const withSameWords = (name: string, others: readonly string[]): string | undefined =>
    others.find((other) => essenceOf(other) === essenceOf(name));
  for (const choose of [withSameWords, likeliest]) {
    for (const { name, aliases } of lacking) {
      const likely = [name, ...aliases].map((spelling) => choose(spelling, [...spare])).find((some) => some !== undefined);
      if (likely === undefined || suggestions.has(name)) continue;
      suggestions.set(name, likely);
      spare.delete(likely);
    }
  }
  return Object.fromEntries(suggestions);
}

export interface MatchRequest {
  readonly inputs: readonly Input[];
  /** The group that a run would write. */
  readonly group: ColumnsRead;
  readonly header: Header;
  readonly settings: InputSettings;
  readonly warn: Warn;
}

export function matchHeaders({
  inputs,
  group,
  header,
  settings,
  warn,
}: MatchRequest): Pick<Inspection, "matches" | "suggestions" | "missing"> {
  const { names, isRejectsFile, line } = header;
  const find = withAliases(
    indexNames(names, () => settings.matchesLoosely),
    names,
    settings.aliases,
    isRejectsFile,
  );
  function matchOf(column: string): string | null {
    const positions = find(column);
    if (positions.length <= 1 || settings.allowsRepeats) return names[positions.at(-1) ?? -1] ?? null;
    warn(repeatedColumn(positions, undefined).at({ line, column }));
    return null;
  }
  const matches = new Map(inputs.map(({ name }) => [name, matchOf(name)]));
  const used = new Set(namesOf(inputs).flatMap(find));
  const lacking = inputs.filter(({ name }) => find(name).length === 0 && settings.aliases?.[name] !== null);
  return {
    matches: Object.fromEntries(matches),
    suggestions: suggest(
      lacking,
      names.filter((_, position) => !used.has(position)),
    ),
    missing: namesOf(inputsOf([group], settings).filter(({ name, required }) => required && matches.get(name) === null)),
  };
}
