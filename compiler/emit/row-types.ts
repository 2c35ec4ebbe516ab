import { DEFAULT_GROUP } from "../../runtime/contracts/columns.js";
import { type Code, join, js, key, literal } from "../code/code.js";
import type { GroupShape, KnownColumn, Plan } from "../language/plan.js";

export function columnType({ type, literals }: KnownColumn): Code {
  if (type !== "string") return type === "number" ? js`number | null` : js`boolean | null`;
  return literals?.length ? join([...new Set(literals)].map(literal), " | ") : js`string`;
}

/** The type of the columns that an open copy brings. It must also cover the known ones. */
export function indexType({ columns }: GroupShape): Code {
  const has = (wanted: KnownColumn["type"]): boolean => columns.some(({ type }) => type === wanted);
  return join(
    [js`string`, has("number") && js`number`, has("boolean") && js`boolean`, (has("number") || has("boolean")) && js`null`],
    " | ",
  );
}

export function rowType(group: GroupShape): Code {
  return js`{
    ${group.columns.map((column) => js`${key(column.name, true)}: ${columnType(column)};`)}
    ${group.isOpen && js`[column: string]: ${indexType(group)};`}
  }`;
}

/** A mapping without a default group is typed by its first. */
export function mainGroup({ groups }: Plan): GroupShape {
  return groups.find(({ name }) => name === DEFAULT_GROUP) ?? groups[0]!;
}
