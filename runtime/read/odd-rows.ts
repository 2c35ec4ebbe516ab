// Rows that are sound as CSV, but that show a file to be other than it was taken for.

import { encode, isLineEnd, SPACE, TAB } from "../base/bytes.js";
import type { Header } from "../contracts/rows.js";
import { byteLength, type Heap, type Value } from "../memory/heap.js";
import { rowTexts, toText } from "../memory/text.js";
import { isFilled } from "./shapes.js";

/** Finds the header again among the rows, as in files that were joined. */
export class HeaderEcho {
  private readonly heap: Heap;
  private readonly names: readonly string[];
  private readonly known: ReadonlySet<string>;
  /** For each first byte, a bit for the length of each name that starts with it. */
  private readonly lengths: number[];

  /** Without names it finds nothing. */
  constructor(heap: Heap, names: readonly string[]) {
    this.heap = heap;
    this.names = names;
    this.known = new Set(names);
    // An empty cell's address may hold any byte.
    this.lengths = new Array<number>(256).fill(names[0] === "" ? 1 : 0);
    for (const name of names) {
      const bytes = encode(name);
      if (bytes.length > 0) this.lengths[bytes[0]!]! |= 1 << bytes.length;
    }
  }

  /** A quick test, which few other rows pass. */
  mayBe(row: Value): boolean {
    const { words, bytes } = this.heap;
    const start = words[row]!;
    return ((this.lengths[bytes[start]!]! >>> (words[row + 1]! - start)) & 1) === 1;
  }

  compare(row: Value, count: number): "same" | "reordered" | undefined {
    const { heap, names, known } = this;
    if (!this.mayBe(row) || !known.has(toText(heap, row))) return undefined;
    const cells = rowTexts(heap, row, count);
    const startsAlike = names.every((name, position) => name === cells[position]);
    if (startsAlike) return cells.slice(names.length).some(isFilled) ? undefined : "same";
    const shared = cells.filter((cell) => cell !== "" && known.has(cell));
    const hasMoved = cells.some((cell, position) => cell !== "" && known.has(cell) && cell !== names[position]);
    const isHeader = shared.length > 1 && 2 * shared.length > names.length && new Set(shared).size === shared.length;
    return isHeader && hasMoved ? "reordered" : undefined;
  }
}

/** Whether each line of the cell would be a row of full width, if its quotes were plain text. */
function holdsRows(heap: Heap, cell: Value, cellsBefore: number, cellsAfter: number, width: number, delimiter: number): boolean {
  const { bytes, words } = heap;
  const end = words[cell + 1]!;
  let cells = cellsBefore + 1;
  let hasLineEnd = false;
  for (let at = words[cell]!; at < end; at++) {
    const byte = bytes[at];
    if (byte === delimiter) {
      // A space after it marks prose.
      if (++cells > width || (bytes[at + 1] === SPACE && delimiter !== TAB)) return false;
    } else if (isLineEnd(byte) && !(hasLineEnd && isLineEnd(bytes[at - 1]))) {
      if (cells !== width) return false;
      cells = 1;
      hasLineEnd = true;
    }
  }
  return hasLineEnd && cells + cellsAfter === width;
}

/** The position of a quoted cell that seems to have swallowed rows. */
export function findSwallowingCell(heap: Heap, row: Value, count: number, { names, dialect }: Header): number | undefined {
  const width = names.length;
  if (width < 2 || dialect?.delimiter.length !== 1 || dialect.backslashEscapes) return undefined;
  const delimiter = dialect.delimiter.charCodeAt(0);
  for (let position = 0; position < count; position++) {
    const cell = row + 2 * position;
    const leastLength = 2 * width - count;
    if (byteLength(heap, cell) >= leastLength && holdsRows(heap, cell, position, count - 1 - position, width, delimiter))
      return position;
  }
  return undefined;
}
