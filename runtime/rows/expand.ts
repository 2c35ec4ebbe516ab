import type { BoundExpansion, Expansion } from "../contracts/columns.js";
import type { Expand } from "../contracts/program.js";
import { EMPTY, type Heap, setCell, type Value } from "../memory/heap.js";
import { filledPieces } from "../values/pieces.js";

/** A row with the kept cells of another, and room for the rest. */
function startRow(heap: Heap, source: Value, kept: readonly number[], width: number): Value {
  const row = heap.spans(width);
  for (let position = 0; position < kept.length; position++) setCell(heap, row + 2 * position, source + 2 * kept[position]!);
  return row;
}

function byPieces(heap: Heap, separator: Value, { kept, taken, names }: BoundExpansion): Expand {
  const from = 2 * taken.at(-1)!;
  const to = names.length > kept.length ? 2 * kept.length : from;
  return (source) => {
    const pieces = filledPieces(heap, source + from, separator);
    if (pieces.length === 0) pieces.push(EMPTY);
    return pieces.map((piece) => {
      const row = startRow(heap, source, kept, names.length);
      setCell(heap, row + to, piece);
      return row;
    });
  };
}

function byColumns(heap: Heap, { kept, taken, takenNames, names }: BoundExpansion): Expand {
  const nameValues = takenNames.map((name) => heap.constant(name));
  return (source) =>
    taken.map((position, index) => {
      const row = startRow(heap, source, kept, names.length);
      setCell(heap, row + 2 * kept.length, nameValues[index]!);
      setCell(heap, row + 2 * kept.length + 2, source + 2 * position);
      return row;
    });
}

export function expand(heap: Heap, expansion: Expansion, bound: BoundExpansion): Expand {
  return "col" in expansion ? byPieces(heap, heap.constant(expansion.separator), bound) : byColumns(heap, bound);
}
