import { namesOf } from "../base/names.js";
import type { Tree } from "../base/nesting.js";
import type { Output, OutputColumn } from "../contracts/output.js";
import type { Heap } from "../memory/heap.js";
import { toText } from "../memory/text.js";
import { cellOf, membersOf } from "./records.js";

type MakeRow = (cells: readonly unknown[]) => object;

/** An object literal is the quickest way to make a row. It fits only a layout with just these names in this order. */
export interface RowLiteral {
  readonly names: readonly string[];
  readonly make: MakeRow;
}

/** Copies of one template share a shape, and own even a key named __proto__. */
function fromTemplate(tree: Tree): MakeRow {
  const template: Record<string, unknown> = Object.fromEntries([...tree.keys()].map((name) => [name, null]));
  const members = [...tree].map(([name, member]) => ({ name, member: typeof member === "number" ? member : fromTemplate(member) }));
  return (cells) => {
    const row = { ...template };
    for (const { name, member } of members) row[name] = typeof member === "number" ? cells[member] : member(cells);
    return row;
  };
}

function fits(literal: RowLiteral, names: readonly string[]): boolean {
  return literal.names.length === names.length && literal.names.every((name, position) => name === names[position]);
}

/** Makes an object of each row. */
export const objectOutput = (heap: Heap, take: (row: object) => void, nests: boolean, literal: RowLiteral | undefined): Output => {
  let columns: readonly OutputColumn[];
  let make: MakeRow;
  return {
    bind(layout, header) {
      const tree = membersOf(layout, nests, header);
      columns = layout;
      make = literal && fits(literal, namesOf(columns)) ? literal.make : fromTemplate(tree);
      return columns.flatMap(({ name, source, type }) =>
        type ? (record: number) => type.check(heap, cellOf(heap, record, source), name) : [],
      );
    },
    write(firstRecord, end, recordSize) {
      const cells: unknown[] = namesOf(columns);
      for (let record = firstRecord; record < end; record += recordSize) {
        for (let position = 0; position < columns.length; position++) {
          const column = columns[position]!;
          const cell = cellOf(heap, record, column.source);
          cells[position] = column.type ? column.type.parse(heap, cell) : toText(heap, cell);
        }
        take(make(cells));
      }
    },
  };
};
