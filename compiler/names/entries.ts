import { DEFAULT_GROUP, type Selection, VIRTUAL_GROUP } from "../../runtime/contracts/columns.js";
import { DEFAULT_PRIORITIES, type EntrySpec, type MappingSpec, type StepSpec } from "../../schema/mapping.js";
import type { Ways } from "../language/scope.js";
import type { Places } from "../load/places.js";
import { usablePattern } from "../regexp/check.js";

export type CopySpec = Extract<StepSpec, { type: "copyFromOriginal" }>;

/** A step of the list or an entry of the short form, with its turn. */
export interface Entry<Spec = StepSpec | EntrySpec> {
  readonly spec: Spec;
  readonly section: "columnMapping" | "let" | "item" | "items" | "copy" | "columns";
  /** An `item` entry is of the `let` of this item of `rows`. An `items` entry chooses among those of its name. */
  readonly item?: number;
  /** Its place among all of them, which orders the columns. */
  readonly index: number;
  readonly rank: number;
  /** The short form has none, and comes last. */
  readonly priority: number | undefined;
  readonly groups: readonly string[];
  readonly ways: Ways;
}

export const writesColumn = (entry: Entry): entry is Entry<EntrySpec> => "toCol" in entry.spec;
export const isCopy = (entry: Entry): entry is Entry<CopySpec> => "type" in entry.spec && entry.spec.type === "copyFromOriginal";
export const isVirtual = ({ groups }: Entry): boolean => groups.length > 0 && groups.every((group) => group === VIRTUAL_GROUP);

export function sharesGroup(left: Entry, right: Entry): boolean {
  return (
    left.groups.some((group) => group === VIRTUAL_GROUP || right.groups.includes(group)) || right.groups.includes(VIRTUAL_GROUP)
  );
}

export function selectionOf({ includeCols, excludeCols, matching }: CopySpec): Selection {
  return { include: includeCols, exclude: excludeCols, matching: usablePattern(matching) };
}

type Unranked = Pick<Entry, "spec" | "section" | "item" | "priority" | "groups">;

/** The keys of a mapping or a later stage that have entries. */
export type EntriesSpec = Pick<MappingSpec, "columnMapping" | "let" | "rows" | "copy" | "columns">;

/** A stage that lists no columns hands on those that it gets. */
function copyOf(mapping: EntriesSpec, places: Places): Unranked[] {
  const { copy = !mapping.columns && !mapping.columnMapping } = mapping;
  if (!copy) return [];
  const spec: CopySpec = { ...(copy !== true && copy), type: "copyFromOriginal" };
  if (copy === true) places.add(spec, places.ofKey(mapping, "copy"));
  else places.copy(copy, spec);
  return [{ spec, section: "copy", priority: undefined, groups: [DEFAULT_GROUP] }];
}

/** In the order of evaluation: the steps by priority, with ties in the order of the list, then `let`, `rows`, `copy` and `columns`. */
export function rankEntries(mapping: EntriesSpec, places: Places, waysOf: (section: Entry["section"]) => Ways): Entry[] {
  const steps = (mapping.columnMapping ?? [])
    .map((spec, index) => ({
      spec,
      index,
      section: "columnMapping" as const,
      priority: spec.priority || DEFAULT_PRIORITIES[spec.type],
      groups: spec.groups ?? [DEFAULT_GROUP],
    }))
    .sort((left, right) => left.priority - right.priority);
  const entriesOf = (section: Entry["section"], map: EntriesSpec["let"] = {}): Unranked[] =>
    places
      .entries(map)
      .filter(([, spec]) => "toCol" in spec)
      .map(([, spec]) => ({ spec, section, priority: undefined, groups: [section === "columns" ? DEFAULT_GROUP : VIRTUAL_GROUP] }));
  const ofItems = (mapping.rows ?? []).flatMap((spec, item) => entriesOf("item", spec.let).map((entry) => ({ ...entry, item })));
  const nameOf = ({ spec }: Unranked): string => (spec as EntrySpec).toCol;
  const choices = ofItems
    .filter((entry, position) => ofItems.findIndex((other) => nameOf(other) === nameOf(entry)) === position)
    .map(({ item: _item, ...entry }): Unranked => ({ ...entry, section: "items" }));
  const helpers = [...entriesOf("let", mapping.let), ...ofItems, ...choices];
  return [...steps, ...helpers, ...copyOf(mapping, places), ...entriesOf("columns", mapping.columns)].map((entry, rank) => ({
    index: rank,
    ...entry,
    rank,
    ways: waysOf(entry.section),
  }));
}
