import { namesOf } from "../base/names.js";
import type { Output, OutputColumn } from "../contracts/output.js";
import type { Heap } from "../memory/heap.js";
import { toText } from "../memory/text.js";
import { cellOf, refuseRepeats } from "./records.js";

type MakeRow = (cells: readonly unknown[]) => object;

/** An object literal is the quickest way to make a row. It fits only a layout with just these names in this order. */
export interface RowLiteral {
  readonly names: readonly string[];
  readonly make: MakeRow;
}

/** Copies of one template share a shape, and own even a key named __proto__. */
const fromTemplate = (names: readonly string[]): MakeRow => {
  const template: Record<string, unknown> = Object.fromEntries(names.map((name) => [name, null]));
  return (cells) => {
    const row = { ...template };
    for (let position = 0; position < names.length; position++) row[names[position]!] = cells[position];
    return row;
  };
};

function rowMaker(names: readonly string[], literal: RowLiteral | undefined): MakeRow {
  const fits = literal?.names.length === names.length && literal.names.every((name, position) => name === names[position]);
  return fits ? literal.make : fromTemplate(names);
}

/** Makes an object of each row. */
export const objectOutput = (heap: Heap, take: (row: object) => void, literal: RowLiteral | undefined): Output => {
  let columns: readonly OutputColumn[];
  let make: MakeRow;
  return {
    bind(layout, header) {
      refuseRepeats(layout, header);
      columns = layout;
      make = rowMaker(namesOf(columns), literal);
      return columns.flatMap(({ name, source, type }) =>
        type ? (record: number) => type.check(heap, cellOf(heap, record, source), name) : [],
      );
    },
    write(firstRecord, end, recordSize) {
      const cells: unknown[] = namesOf(columns);
      for (let record = firstRecord; record < end; record += recordSize) {
        for (let position = 0; position < columns.length; position++) {
          const column = columns[position]!;
          const text = toText(heap, cellOf(heap, record, column.source));
          cells[position] = column.type ? column.type.parse(text) : text;
        }
        take(make(cells));
      }
    },
  };
};
