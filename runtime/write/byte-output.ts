import type { OutputColumn } from "../bind/binder.js";
import { encode } from "../bytes.js";
import { bytesOf, type Heap, type Value } from "../memory/heap.js";
import { constant, toText } from "../memory/text.js";
import { cellOf, type Output } from "./output.js";
import { formatCsv } from "./plain-format.js";
import { type ByteSink, type Style, textOutput } from "./text-output.js";

/** Copies the bytes of CSV cells that need no quotes. It leaves the other cells, and the other styles, to the string forms. */
export const byteOutput = (heap: Heap, style: Style, sink: ByteSink): Output => {
  const plain = textOutput(heap, style, (text) => text && sink(encode(text)));
  const delimiter = constant(heap, style.delimiter);
  const lineEnd = constant(heap, style.lineEnd);
  const isMark = new Uint8Array(256);
  for (const byte of encode(`\r\n${style.delimiter}${style.quote}`)) isMark[byte] = 1;
  let columns: readonly OutputColumn[];

  const appendCell = (cell: Value): void => {
    const { bytes, words } = heap;
    let at = words[cell]!;
    while (at < words[cell + 1]! && !isMark[bytes[at]!]) at++;
    if (at === words[cell + 1]) heap.appendValue(cell);
    else {
      const text = formatCsv([toText(heap, cell)], style, false);
      // What the text leaves of its room is given back.
      heap.extend(heap.write(text, heap.extend(3 * text.length)) - 3 * text.length);
    }
  };

  return {
    ...plain,
    bind(layout, header) {
      columns = layout;
      return plain.bind(layout, header);
    },
    write(firstRecord, end, recordSize) {
      if (style.format !== "csv" || style.quoting === "all" || style.escapeFormulas || style.before || columns.length < 2)
        return plain.write(firstRecord, end, recordSize);
      heap.open();
      for (let record = firstRecord; record < end; record += recordSize) {
        for (let position = 0; position < columns.length; ) {
          appendCell(cellOf(heap, record, columns[position++]!.source));
          heap.appendValue(position < columns.length ? delimiter : lineEnd);
        }
      }
      sink(bytesOf(heap, heap.close()));
    },
  };
};
