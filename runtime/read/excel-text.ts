import { EQUALS } from "../base/bytes.js";
import { type Heap, setCell, type Value } from "../memory/heap.js";
import { fromText, toText } from "../memory/text.js";

const QUOTE = 0x22;

/** Whether the cell is a formula such as `="007"`, which makes Excel keep a text as it is. */
export function isExcelText({ bytes, words }: Heap, cell: Value): boolean {
  const start = words[cell]!;
  const end = words[cell + 1]!;
  return bytes[start] === EQUALS && end - start > 2 && bytes[start + 1] === QUOTE && bytes[end - 1] === QUOTE;
}

/** Any other formula, such as `="a"&"b"`, stays as it is. */
export function unwrapExcelText(heap: Heap, cell: Value): void {
  if (!isExcelText(heap, cell)) return;
  const inner = toText(heap, cell).slice(2, -1);
  if (!inner.replaceAll('""', "").includes('"')) setCell(heap, cell, fromText(heap, inner.replaceAll('""', '"')));
}
