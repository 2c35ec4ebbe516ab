import type { BoundExpansion, BoundInput, Expansion } from "../contracts/columns.js";
import type { Expand } from "../contracts/program.js";
import { LACKS_SEPARATOR, mixesInputs } from "../contracts/rows.js";
import { ABSENT, EMPTY, type Heap, setCell, type Value } from "../memory/heap.js";
import { isBlank, toText } from "../memory/text.js";
import { filledPieces } from "../values/pieces.js";

/** A row with the kept cells of another, and room for the rest. */
export function startRow(heap: Heap, source: Value, kept: Int32Array, width: number): Value {
  const row = heap.spans(width);
  const { words } = heap;
  for (let position = 0, to = row; position < kept.length; position++, to += 2) {
    const from = source + kept[position]!;
    words[to] = words[from]!;
    words[to + 1] = words[from + 1]!;
  }
  return row;
}

export const offsetsOf = (positions: readonly number[]): Int32Array => Int32Array.from(positions, (position) => 2 * position);

function byPieces(heap: Heap, separator: Value, { kept, taken, names }: BoundExpansion): Expand {
  const offsets = offsetsOf(kept);
  const from = 2 * taken.at(-1)!;
  const to = 2 * (names.length > kept.length ? kept.length : kept.indexOf(taken.at(-1)!));
  return (source) => {
    const made = filledPieces(heap, source + from, separator);
    if (made.length === 0) made.push(EMPTY);
    // Each piece gives its place in the list to its row.
    for (let index = 0; index < made.length; index++) {
      const row = startRow(heap, source, offsets, names.length);
      setCell(heap, row + to, made[index]!);
      made[index] = row;
    }
    return made;
  };
}

function byColumns(heap: Heap, { kept, taken, takenNames, names }: BoundExpansion): Expand {
  const offsets = offsetsOf(kept);
  const nameValues = takenNames.map((name) => heap.constant(name));
  const made = taken.map(() => ABSENT);
  return (source) => {
    for (let index = 0; index < made.length; index++) {
      const row = startRow(heap, source, offsets, names.length);
      setCell(heap, row + 2 * kept.length, nameValues[index]!);
      setCell(heap, row + 2 * kept.length + 2, source + 2 * taken[index]!);
      made[index] = row;
    }
    return made;
  };
}

/** For the rejects of several inputs: a column that the row's own input lacked makes no row, unless it has been filled in since. */
function byOwnColumns(heap: Heap, bound: BoundExpansion): Expand {
  const { taken, takenNames } = bound;
  const byAll = byColumns(heap, bound);
  const enclosed = (text: string): string => LACKS_SEPARATOR + text + LACKS_SEPARATOR;
  return (source) => {
    const lacking = enclosed(toText(heap, source));
    const isOwn = (position: number, name: string): boolean =>
      position > 0 && !(lacking.includes(enclosed(name)) && isBlank(heap, source + 2 * position));
    return byAll(source).filter((_, index) => isOwn(taken[index]!, takenNames[index]!));
  };
}

export function expand(heap: Heap, expansion: Expansion, input: BoundInput): Expand {
  const bound = input.expansion!;
  if ("col" in expansion) return byPieces(heap, heap.constant(expansion.separator), bound);
  return mixesInputs(input.header) ? byOwnColumns(heap, bound) : byColumns(heap, bound);
}
