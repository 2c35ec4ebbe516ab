import { namesOf, positionsByName } from "../base/names.js";
import { nestNames, type Tree } from "../base/nesting.js";
import { type OutputColumn, ROW_WORD } from "../contracts/output.js";
import type { Header } from "../contracts/rows.js";
import { columnIsObject, repeatedKey } from "../faults/catalogue/columns.js";
import { failure } from "../faults/error.js";
import type { Heap, Value } from "../memory/heap.js";
import { toText } from "../memory/text.js";

export function cellOf({ words }: Heap, record: number, source: number): Value {
  return source >= 0 ? words[record + ROW_WORD]! + source : words[record - source]!;
}

export function recordTexts(heap: Heap, record: number, columns: readonly OutputColumn[]): string[] {
  return columns.map(({ source }) => toText(heap, cellOf(heap, record, source)));
}

/** The columns as an object's members. It can have each name only once. */
export function membersOf(columns: readonly OutputColumn[], nests: boolean, { input, line }: Header): Tree {
  for (const [column, places] of positionsByName(namesOf(columns))) {
    if (places.length === 1) continue;
    // A copied column is known to the user by its place in the input.
    const positions = places.map((place) => (columns[place]!.source >= 0 ? columns[place]!.source / 2 : place));
    throw failure(repeatedKey(positions), { input, line, column });
  }
  const { tree, clash } = nestNames(namesOf(columns), nests);
  if (clash !== undefined) throw failure(columnIsObject(), { input, line, column: clash });
  return tree;
}
