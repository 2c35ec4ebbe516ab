import type { OutputColumn } from "../bind/binder.js";
import { encode } from "../bytes.js";
import { type Heap, SLACK } from "../memory/heap.js";
import { constant } from "../memory/text.js";
import { type Dialect, VERBATIM } from "../read/rows.js";
import type { Output } from "../write/output.js";
import { jsonKey } from "../write/plain-format.js";
import { type ByteSink, type Style, textOutput } from "../write/text-output.js";
import { isPlainDialect } from "./scanner.js";

const BUFFER_BYTES = 1 << 19;
// Style bits, as in assembly/write-csv.ts.
const QUOTE_ALL = 1;
const QUOTE_EMPTY = 2;
const GUARD_FORMULAS = 4;

/** Where the input is written as the output is, neighbouring input cells become one entry, and need no look for quotes. */
const csvEntries = (columns: readonly OutputColumn[], isSameDialect: boolean): number[] => {
  const entries: number[] = [];
  columns.forEach(({ source }, position) => {
    if (isSameDialect && source > 0 && columns[position - 1]?.source === source - 2) entries[entries.length - 2]! += 2;
    else entries.push(source, 0, isSameDialect && source >= 0 ? VERBATIM : 0);
  });
  return entries;
};

/** Writes rows in WebAssembly, where the host and the dialect allow it. It leaves the first row, and odd ones, to the plain writer. */
export const simdOutput = (heap: Heap, style: Style, sink: ByteSink): Output => {
  const { kernels } = heap;
  const { delimiter, quote, before, after } = style;
  /** The word that says where the buffer's text ends. */
  const cursor = heap.allocate(4) >> 2;
  const buffer = heap.allocate(BUFFER_BYTES + SLACK);
  const limit = buffer + BUFFER_BYTES;
  /** Writes records from the first on, and returns the first that it left. */
  let writeFast: ((first: number, end: number, recordSize: number) => number) | false | undefined;
  let hasRows = false;
  heap.words[cursor] = buffer;

  const drain = (): void => {
    const end = heap.words[cursor]!;
    heap.words[cursor] = buffer;
    if (end > buffer) sink(heap.bytes.subarray(buffer, end));
  };

  const plain = textOutput(heap, style, (text) => {
    if (heap.words[cursor]! + 3 * text.length > limit) drain();
    if (3 * text.length > BUFFER_BYTES) sink(encode(text));
    else heap.words[cursor]! += heap.write(text, heap.words[cursor]!);
  });

  const fastWriter = (columns: readonly OutputColumn[], dialect: Dialect | undefined): typeof writeFast => {
    const isCsv = style.format === "csv";
    const fits = isCsv ? quote && isPlainDialect(style) : columns.every((column) => ".,".includes(column.step.type?.point ?? "."));
    if (!kernels || !fits || !columns.length) return false;
    const bits =
      (style.quoting === "all" ? QUOTE_ALL : 0) |
      (style.quotesLoneEmpty && columns.length === 1 ? QUOTE_EMPTY : 0) |
      (style.escapeFormulas ? GUARD_FORMULAS : 0);
    const entries = isCsv
      ? csvEntries(columns, !bits && dialect?.delimiter === delimiter && dialect.quote === quote)
      : columns.flatMap((column, position) => [column.source, constant(heap, jsonKey(column, position)), column.step.type ? 1 : 0]);
    const layout = heap.allocate(4 * entries.length);
    heap.words.set(entries, layout >> 2);
    const write = isCsv ? kernels.writeCsv : kernels.writeJson;
    const fixed = [layout, layout + 4 * entries.length, constant(heap, before), constant(heap, after), cursor << 2, limit];
    return (first, end, recordSize) =>
      write(first << 2, end << 2, recordSize << 2, ...fixed, delimiter.charCodeAt(0), quote.charCodeAt(0), bits) >> 2;
  };

  return {
    ...plain,
    drain,
    bind(columns, header) {
      writeFast = fastWriter(columns, header.dialect);
      return plain.bind(columns, header);
    },
    write(first, end, recordSize) {
      for (let record = first; record < end; ) {
        if (writeFast && hasRows) record = writeFast(record, end, recordSize);
        if (record === end) return;
        if (heap.words[cursor]! - buffer > BUFFER_BYTES / 2) drain();
        else {
          plain.write(record, record + recordSize, recordSize);
          record += recordSize;
          hasRows = true;
        }
      }
    },
  };
};
