// The tables of version 2: one search finds a row, and each column is cut from that.

import { type Code, helpers, join, js, literal } from "../code/code.js";
import { ABSENT, batch, heap, tests } from "../code/symbols.js";
import type { Emitter, Operator } from "../language/expression.js";
import { foldedKey, foldedKeys, keysOfAll, searchOf } from "./emit.js";

const { cellOfRow, TableRows } = helpers("values/table-rows", "cellOfRow", "TableRows");
const { cellsOfRows, lookUp } = helpers("batch/tables", "cellsOfRows", "lookUp");

function foldsKeys(table: number, out: Emitter): boolean {
  const { search, swap } = out.plan.tables[table]!;
  return swap!.shape.ignoreCase === true && !search;
}

const namedSearch = (table: number, out: Emitter): Code => searchOf(table, out.plan.tables[table]!.swap, out);

/** Absent for a blank key. A miss is absent too, unless the row is required. */
export const TABLE_ROW: Operator<{ readonly table: number; readonly isRequired: boolean }> = {
  name: "tableRow",
  ignoresCurrent: true,
  canFail: ({ isRequired }) => isRequired,
  express({ data: { table, isRequired }, args, place }, current, out) {
    const { name } = out.plan.tables[table]!.swap!;
    const fold = foldsKeys(table, out) && js`(key) => ${foldedKey(js`key`)}`;
    const rows = out.inputConstant(
      "Rows",
      js`new ${TableRows}(${join([heap, literal(name), namedSearch(table, out), fold], ", ")})`,
      name,
    );
    const keys = literal(args.map((key) => out.express(key, current)));
    return isRequired ? js`${rows}.require(${keys}, ${out.place(place)})` : js`${rows}.find(${keys})`;
  },
  kernel({ data: { table, isRequired }, args }, current, out) {
    const { name } = out.row.plan.tables[table]!.swap!;
    const keys = args.map((key) => out.named(out.vector(key, current), `${name} key`));
    const blanks = keys.map((key) => js`${tests}.blank(${key})`);
    const hasNoKey = out.named(blanks.length === 1 ? blanks[0]! : js`${tests}.all(${join(blanks, ", ")})`, `${name} has no key`);
    const sought = keysOfAll(foldsKeys(table, out.row) ? keys.map(foldedKeys) : keys);
    const rows = out.named(
      js`${lookUp}(${batch}, ${namedSearch(table, out.row)}, ${sought}, { missing: ${ABSENT} })`,
      `${name} found`,
    );
    const checked = isRequired ? js`${tests}.declineIf(${tests}.blank(${rows}), ${rows})` : rows;
    return out.named(js`${tests}.pick(${hasNoKey}, ${out.text(null)}, ${checked})`, `${name} row`);
  },
};

interface TableColumn {
  readonly table: number;
  readonly column: string | number;
}

function positionOf({ table, column }: TableColumn, out: Emitter): Code {
  const { name, shape } = out.plan.tables[table]!.swap!;
  return out.numbered("CELL", [shape.value].flat().indexOf(column), `${name} ${column}`);
}

export const TABLE_CELL: Operator<TableColumn> = {
  name: "tableCell",
  ignoresCurrent: true,
  express: ({ data, args }, current, out) => js`${cellOfRow}(${heap}, ${out.express(args[0]!, current)}, ${positionOf(data, out)})`,
  kernel: ({ data, args }, current, out) =>
    js`${cellsOfRows}(${batch}, ${out.vector(args[0]!, current)}, ${positionOf(data, out.row)})`,
};
