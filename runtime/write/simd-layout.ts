// What the SIMD writers are told of the columns: three words for each entry, as assembly/write-csv.ts and write-json.ts describe.

import type { Style } from "../contracts/formats.js";
import type { OutputColumn } from "../contracts/output.js";
import { type Dialect, hasPlainMarks, NO_FLAGS, VERBATIM } from "../contracts/rows.js";
import type { Heap } from "../memory/heap.js";
import type { JsonShape } from "./plain-format.js";
import type { ColumnQuoting } from "./quoting.js";

// Style bits, as in assembly/write-csv.ts.
const QUOTE_ALL = 1;
const QUOTE_EMPTY = 2;
const GUARD_FORMULAS = 4;
const QUOTE_BY_COLUMN = 8;
/** An entry's own bits, far above a row's flags. */
const COLUMN_BITS: Record<ColumnQuoting, number> = { needed: 0, always: 0x2000_0000, unlessNull: 0x4000_0000 };

export interface SimdLayout {
  readonly words: readonly number[];
  readonly styleBits: number;
  /** What follows a row's last cell, before the style's own text. */
  readonly closing: string;
}

function csvLayout({ columns, style, dialect, quoting }: SimdRequest): SimdLayout {
  const styleBits =
    (style.quoting === "all" ? QUOTE_ALL : 0) |
    (style.quotesLoneEmpty && columns.length === 1 ? QUOTE_EMPTY : 0) |
    (style.escapeFormulas ? GUARD_FORMULAS : 0) |
    (quoting ? QUOTE_BY_COLUMN : 0);
  if (quoting) {
    const words = columns.flatMap(({ source }, position) => [source, 0, COLUMN_BITS[quoting[position]!]]);
    return { words, styleBits, closing: "" };
  }
  // Where the input is written as the output is, neighbouring input cells become one entry, and need no look for quotes.
  const isSameDialect = styleBits === 0 && dialect?.delimiter === style.delimiter && dialect.quote === style.quote;
  const runs: { first: number; last: number }[] = [];
  for (const { source } of columns) {
    const run = runs.at(-1);
    if (isSameDialect && source > 0 && run?.last === source - 2) run.last = source;
    else runs.push({ first: source, last: source });
  }
  const words: number[] = [];
  for (const { first, last } of runs) words.push(first, last - first, isSameDialect && first >= 0 ? VERBATIM : NO_FLAGS);
  return { words, styleBits, closing: "" };
}

function jsonLayout(heap: Heap, { members, closing }: JsonShape): SimdLayout {
  const words = members.flatMap(({ before, column }) => [column.source, heap.constant(before), column.type?.simdForm ?? 0]);
  return { words, styleBits: 0, closing };
}

export interface SimdRequest {
  readonly columns: readonly OutputColumn[];
  readonly style: Style;
  /** None for CSV. */
  readonly shape: JsonShape | undefined;
  readonly dialect: Dialect | undefined;
  readonly quoting: readonly ColumnQuoting[] | undefined;
}

/** Nothing if the SIMD writers cannot write these columns in this style. */
export function simdLayout(heap: Heap, request: SimdRequest): SimdLayout | undefined {
  const { columns, style, shape } = request;
  if (!heap.kernels || columns.length === 0) return undefined;
  if (shape) return columns.every(({ type }) => !type || type.simdForm) ? jsonLayout(heap, shape) : undefined;
  const layout = hasPlainMarks(style) ? csvLayout(request) : undefined;
  // Without a quote, a cell that needs one has been refused. But the kernel would still obey a style that asks for quotes.
  return style.quote !== "" || layout?.styleBits === 0 ? layout : undefined;
}
