import { toBytes } from "../api/sources.js";
import { foldCase, indexNames } from "../bind/names.js";
import { badOption, CsvmapError, show, showList, showPositions, type Warn } from "../errors.js";
import type { Host } from "../host.js";
import { keep } from "../map/carry-over.js";
import type { RowState } from "../map/row-state.js";
import { settleInput } from "../options.js";
import type { LookupSource } from "../public-types.js";
import { readTable } from "../read/table.js";
import { didYouMean } from "../suggest.js";
import { type LookupTable, lookupTable, packEntry } from "./lookup-table.js";

/** Where a table file keeps its keys and values. */
export interface TableShape {
  readonly keys: readonly (string | number)[];
  readonly value: string | number;
  readonly header: boolean;
  readonly delimiter?: string | undefined;
  readonly quote?: string | undefined;
  readonly ignoreCase?: boolean | undefined;
}

export type TakeEntry = (key: string[], value: string, line: number) => void;

/** Where a table's column is. Without a header, `names` only tell its width. */
export function findTableColumn(column: string | number, names: readonly string[], input: string | undefined): number {
  const positions = typeof column === "string" ? indexNames(names, () => true)(column) : column < names.length ? [column] : [];
  if (positions.length === 1) return positions[0]!;
  const place = { input, column: String(column) };
  if (positions.length > 1)
    throw new CsvmapError("repeated-column", `the table has this name at ${showPositions(positions)}`, place);
  const hint =
    typeof column === "string"
      ? (didYouMean(column, names) ?? `it has ${showList(names)}`)
      : `it has ${names.length}, counted from 0`;
  throw new CsvmapError("unknown-column", `the table has no such column; ${hint}`, place);
}

export function readEntries(host: Host, bytes: Uint8Array, name: string, shape: TableShape, warn: Warn, take: TakeEntry): void {
  const { header, delimiter, quote } = shape;
  const columns = [...shape.keys, shape.value];
  readTable(bytes, {
    host,
    name,
    warn,
    settings: settleInput({ header, delimiter, quote }),
    expected: { needed: columns.filter((column) => typeof column === "string") },
    begin({ names }) {
      const keys = columns.map((column) => findTableColumn(column, names, name));
      const value = keys.pop()!;
      return (cells, line) =>
        take(
          keys.map((key) => cells[key]!),
          cells[value]!,
          line,
        );
    },
  });
}

function loadSwapped({ heap, warn }: RowState, name: string, source: LookupSource, shape: TableShape): LookupTable {
  const entries: string[] = [];
  const take = (key: string[], value: string): void => {
    entries.push(packEntry(shape.ignoreCase ? key.map(foldCase) : key, value));
  };
  if (typeof source === "string" || source instanceof Uint8Array) {
    readEntries(heap.host, toBytes(source), `lookup ${name}`, shape, warn, take);
  } else if (shape.keys.length > 1)
    throw badOption(`the lookup ${show(name)} has a key of several columns, so its table must be CSV text`);
  else for (const [key, value] of source instanceof Map ? source : Object.entries(source)) take([String(key)], String(value ?? ""));
  return lookupTable(entries.length > 0 ? [entries.join("\n")] : []);
}

/** The table that the caller gave for this name, or else the compiled one. */
export function namedTable(state: RowState, name: string, shape: TableShape, compiled: () => LookupTable): LookupTable {
  const { lookups = {} } = state.options;
  const source = Object.hasOwn(lookups, name) ? lookups[name] : undefined;
  return source === undefined ? compiled() : keep(state, shape, () => loadSwapped(state, name, source, shape));
}
