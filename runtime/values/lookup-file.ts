import { foldCase, indexNames } from "../base/names.js";
import type { OpenReader } from "../contracts/formats.js";
import type { RowState } from "../contracts/row-state.js";
import { missingTableColumn, repeatedTableColumn } from "../faults/catalogue/columns.js";
import { lookupNeedsCsv, missingTable } from "../faults/catalogue/options.js";
import { CsvmapError, failure } from "../faults/error.js";
import { toBytes } from "../memory/text.js";
import { settleInput, tableEntries } from "../options/settle.js";
import type { LookupSource } from "../public-types.js";
import { readTable, type TableRequest } from "../read/table.js";
import type { BuildTable, Search, Table } from "./exact-table.js";
import { packEntry } from "./lookup-table.js";

/** Where a table file keeps its keys and values. */
export interface TableShape {
  readonly keys: readonly (string | number)[];
  /** One column, or in version 2 a list of those that make a row. */
  readonly value: string | number | readonly (string | number)[];
  readonly header: boolean;
  readonly delimiter?: string | undefined;
  readonly quote?: string | undefined;
  /** The keys are folded as they are read. */
  readonly ignoreCase?: boolean | undefined;
}

/** What a run needs to read a table that it is given. */
interface SwapShape extends TableShape {
  readonly build: BuildTable;
  readonly read: OpenReader;
}

export type TakeEntry = (key: string[], cells: string[], line: number) => void;

/** A row of version 2 starts with this, as table-rows.ts describes. */
const ROW_MARK = "+";

/** What a key stands for, given the cells of the shape's value. */
export function entryValue<Cell>({ value }: TableShape, cells: readonly Cell[]): Cell | string[] {
  return Array.isArray(value) ? [ROW_MARK, ...cells.map((cell) => String(cell ?? ""))] : cells[0]!;
}

/** Where a table's column is. Without a header, `names` only tell its width. */
export function findTableColumn(column: string | number, names: readonly string[], input: string | undefined): number {
  const positions = typeof column === "string" ? indexNames(names, () => true)(column) : column < names.length ? [column] : [];
  if (positions.length === 1) return positions[0]!;
  const place = { input, column: String(column) };
  throw failure(positions.length > 1 ? repeatedTableColumn(positions) : missingTableColumn(column, names), place);
}

export interface TableFile extends Pick<TableRequest, "host" | "name" | "warn" | "read"> {
  readonly bytes: Uint8Array;
  readonly shape: TableShape;
}

export function readingOfTable({
  keys,
  value,
  header,
  delimiter,
  quote,
}: TableShape): Pick<TableRequest, "settings" | "expected" | "positionsRead"> {
  const columns = [keys, value].flat();
  return {
    // Every row of a table is an entry, though it may look like a header or a total.
    settings: settleInput({ header, delimiter, quote, repeatedHeaders: "keep", skipFooter: 0 }),
    expected: { needed: columns.filter((column) => typeof column === "string") },
    positionsRead: (names) =>
      columns.flatMap((column) => (typeof column === "string" ? indexNames(names, () => true)(column) : column)),
  };
}

export function readEntries({ host, name, warn, read, bytes, shape }: TableFile, take: TakeEntry): void {
  const columns = [shape.keys, shape.value].flat();
  readTable(bytes, {
    ...readingOfTable(shape),
    host,
    name,
    warn,
    read,
    begin({ names }) {
      const positions = columns.map((column) => findTableColumn(column, names, name));
      const values = positions.splice(shape.keys.length);
      return (cells, line) =>
        take(
          positions.map((position) => cells[position]!),
          values.map((position) => cells[position]!),
          line,
        );
    },
  });
}

/** The run's options do not apply to a table, so they are not advised. */
function readSwapped(file: TableFile, take: TakeEntry): void {
  try {
    readEntries({ ...file, warn: (fault) => file.warn(fault.withoutOptionAdvice()) }, take);
  } catch (error) {
    throw error instanceof CsvmapError ? failure(error.fault.withoutOptionAdvice()) : error;
  }
}

function loadSwapped({ host, warn }: RowState, name: string, source: LookupSource, shape: SwapShape): Table {
  const entries: string[] = [];
  const take = (key: string[], cells: string[]): void => {
    entries.push(packEntry(shape.ignoreCase ? key.map(foldCase) : key, entryValue(shape, cells)));
  };
  if (typeof source === "string" || source instanceof Uint8Array) {
    readSwapped({ host, warn, shape, read: shape.read, name: `lookup ${name}`, bytes: toBytes(source) }, take);
  } else if (shape.keys.length > 1 || [shape.value].flat().length > 1) throw failure(lookupNeedsCsv(name));
  else for (const [key, value] of tableEntries(source)) take([key], [value]);
  return shape.build(entries.length > 0 ? [entries.join("\n")] : []);
}

/** The table that the caller gave for this name, or else the compiled one if there is one. */
export function namedTable(state: RowState, name: string, shape: SwapShape, compiled?: Table): Search {
  const { lookups = {} } = state.options;
  const source = Object.hasOwn(lookups, name) ? lookups[name] : undefined;
  if (source === undefined && !compiled) throw failure(missingTable(name, [shape.keys, shape.value].flat()));
  if (source === undefined) return compiled!(state.heap);
  const key = JSON.stringify([name, shape, shape.build.name]);
  if (!state.tables.has(key)) state.tables.set(key, loadSwapped(state, name, source, shape));
  return (state.tables.get(key) as Table)(state.heap);
}
