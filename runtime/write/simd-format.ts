import type { OutputColumn } from "../bind/binder.js";
import type { Heap } from "../memory/heap.js";
import { constant } from "../memory/text.js";
import type { OutputSettings } from "../options.js";
import { type Dialect, VERBATIM } from "../read/rows.js";
import { isOneByte } from "../read/simd-scanner.js";
import { jsonKey } from "./plain-format.js";

/** Writes records from the first on, and returns the first that it left. All three are in words. */
export type WriteRecords = (first: number, end: number, recordSize: number) => number;

export interface SimdRequest {
  readonly heap: Heap;
  readonly settings: OutputSettings;
  readonly columns: readonly OutputColumn[];
  readonly dialect: Dialect | undefined;
  readonly quotesLoneEmpty: boolean;
  /** The text around each row. */
  readonly before: string;
  readonly after: string;
  /** The address of the word that says where to write, and where the room ends. */
  readonly cursor: number;
  readonly limit: number;
}

// Style bits, as in simd/assembly/write-csv.ts.
const QUOTE_ALL = 1;
const QUOTE_EMPTY = 2;
const GUARD_FORMULAS = 4;

/** Where the input is written as the output is, neighbouring input cells become one entry, and need no look for quotes. */
function csvEntries(columns: readonly OutputColumn[], isSameDialect: boolean): number[] {
  const entries: number[] = [];
  columns.forEach(({ source }, position) => {
    if (isSameDialect && source > 0 && columns[position - 1]?.source === source - 2) entries[entries.length - 2]! += 2;
    else entries.push(source, 0, isSameDialect && source >= 0 ? VERBATIM : 0);
  });
  return entries;
}

/** The WebAssembly writer for a layout, if the host and the dialect allow it. */
export function simdFormat({
  heap,
  settings,
  columns,
  dialect,
  quotesLoneEmpty,
  before,
  after,
  cursor,
  limit,
}: SimdRequest): WriteRecords | undefined {
  const { kernels } = heap;
  const { format, delimiter, quote } = settings;
  const fits =
    format === "csv"
      ? isOneByte(delimiter) && isOneByte(quote) && (settings.escape ?? quote) === quote
      : columns.every(({ point }) => point === "." || point === ",");
  if (!kernels || !fits || columns.length === 0) return undefined;

  const style =
    (settings.quoting === "all" ? QUOTE_ALL : 0) |
    (quotesLoneEmpty && columns.length === 1 ? QUOTE_EMPTY : 0) |
    (settings.escapeFormulas ? GUARD_FORMULAS : 0);
  const entries =
    format === "csv"
      ? csvEntries(columns, style === 0 && dialect?.delimiter === delimiter && dialect.quote === quote)
      : columns.flatMap((column, position) => [
          column.source,
          constant(heap, jsonKey(column, position)),
          Number(column.type !== "string"),
        ]);
  const layout = heap.allocate(4 * entries.length);
  heap.words.set(entries, layout >> 2);
  const fixed = [layout, layout + 4 * entries.length, constant(heap, before), constant(heap, after), cursor, limit];
  const [write, marks] =
    format === "csv" ? [kernels.writeCsv, [delimiter.charCodeAt(0), quote.charCodeAt(0), style]] : [kernels.writeJson, []];
  return (first, end, recordSize) => write(first << 2, end << 2, recordSize << 2, ...fixed, ...marks) >> 2;
}
