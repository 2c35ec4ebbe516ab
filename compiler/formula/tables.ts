import { show } from "../../runtime/base/show.js";
import { blank, not } from "../conditions/operators.js";
import type { Expr } from "../language/expression.js";
import { PLAIN_ORIGIN } from "../language/known.js";
import { node } from "../language/nodes.js";
import type { NamedTable } from "../tables/named.js";
import { TABLE_CELL, TABLE_ROW } from "../tables/operators.js";
import { FormulaFault } from "./fault.js";
import type { Word } from "./syntax.js";
import { type Site, Term, testTerm } from "./term.js";

function rowOf(site: Site, table: NamedTable, keys: readonly Term[], isRequired: boolean): Expr {
  const { name, index, keyColumns } = table;
  if (keys.length !== keyColumns.length) {
    const hint = `write ${name}[${keyColumns.map((column) => (typeof column === "string" ? column : "key")).join(", ")}]`;
    throw new FormulaFault(`gives ${keys.length} of the ${keyColumns.length} columns of ${show(name)}'s key`, site.span, hint);
  }
  return node(TABLE_ROW, { table: index, isRequired }, { args: keys.map((key) => key.text()), place: keys[0]!.place });
}

export function isInTable(site: Site, table: NamedTable, key: Term): Term {
  if (table.keyColumns.length > 1)
    throw key.fault(
      `gives one value, but ${show(table.name)} has a key of several columns`,
      `write not blank(${table.name}[a, b].column)`,
    );
  return testTerm(site, not(blank(rowOf(site, table, [key], false))));
}

/** `column` has its span in the mapping. */
export function tableCell(site: Site, table: NamedTable, keys: readonly Term[], column: Word | undefined): Term {
  if (table.isMap && column)
    throw new FormulaFault(`names a column of ${show(table.name)}, which is a map`, column.span, "leave it out");
  if (!table.isMap && !column)
    throw new FormulaFault(`names no column of ${show(table.name)}`, site.span, `write ${table.name}[…].column`);
  const wanted = { table: table.index, column: column?.text ?? 1 };
  table.read(wanted.column, column?.span ?? site.span);
  const cell = (isRequired: boolean, forgiving?: Term): Term => {
    const value = node(TABLE_CELL, wanted, { args: [rowOf(site, table, keys, isRequired)] });
    const known = { origin: PLAIN_ORIGIN, isCell: true, column: column ? `${table.name}.${column.text}` : table.name };
    return new Term(site, { known, value: () => value, ...(forgiving && { forgiving }) });
  };
  return cell(true, cell(false));
}
