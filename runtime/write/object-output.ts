import type { OutputColumn } from "../bind/binder.js";
import type { Heap } from "../memory/heap.js";
import { toText } from "../memory/text.js";
import { cellOf, namesOf, type Output, refuseRepeats } from "./output.js";

type MakeRow = (cells: readonly unknown[]) => object;

/** Gives a quicker way to make rows with these names, if it has one. */
export type RowMaker = (names: readonly string[]) => MakeRow | false;

/** Copies of one template share a shape, and own even a key named __proto__. */
const fromTemplate = (names: readonly string[]): MakeRow => {
  const template: Record<string, unknown> = Object.fromEntries(names.map((name) => [name, null]));
  return (cells) => {
    const row = { ...template };
    for (let position = 0; position < names.length; position++) row[names[position]!] = cells[position];
    return row;
  };
};

/** For an object literal, which fits only a layout with just these names in this order. */
export const literalMaker =
  (own: readonly string[], make: MakeRow): RowMaker =>
  (names) =>
    JSON.stringify(names) === JSON.stringify(own) && make;

/** Makes an object of each row. */
export const objectOutput = (heap: Heap, take: (row: object) => void, maker: RowMaker | undefined): Output => {
  let columns: readonly OutputColumn[];
  let make: MakeRow;
  return {
    bind(layout, header) {
      refuseRepeats(layout, header);
      columns = layout;
      make = maker?.(namesOf(columns)) || fromTemplate(namesOf(columns));
      return columns.flatMap((column) => column.step.type?.checker?.(heap, column) ?? []);
    },
    write(firstRecord, end, recordSize) {
      const cells: unknown[] = namesOf(columns);
      for (let record = firstRecord; record < end; record += recordSize) {
        for (let position = 0; position < columns.length; position++) {
          const column = columns[position]!;
          const text = toText(heap, cellOf(heap, record, column.source));
          cells[position] = column.step.type ? column.step.type.parse(text) : text;
        }
        take(make(cells));
      }
    },
  };
};
