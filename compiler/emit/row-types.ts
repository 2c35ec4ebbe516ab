import { namesOf } from "../../runtime/base/names.js";
import { nestNames, type Tree } from "../../runtime/base/nesting.js";
import { DEFAULT_GROUP } from "../../runtime/contracts/columns.js";
import { type Code, join, js, key, literal } from "../code/code.js";
import type { GroupShape, KnownColumn, Plan } from "../language/plan.js";
import { blankIsNull, type ColumnType } from "../language/values.js";

/** The members of a type's union. */
function membersOf(type: ColumnType, isNullable = false): Code[] {
  const orNull = isNullable ? [js`null`] : [];
  switch (type.name) {
    case "string":
      return [...(type.literals?.length ? [...new Set(type.literals)].map(literal) : [js`string`]), ...orNull];
    case "date":
      return [type.isText ? js`string` : js`Date`, ...orNull];
    case "list": {
      const items = membersOf(type.item);
      return [items.length > 1 ? js`(${join(items, " | ")})[]` : js`${items[0]}[]`];
    }
    default:
      return [{ number: js`number`, boolean: js`boolean` }[type.name], ...orNull];
  }
}

export function columnType({ type, isNullable }: KnownColumn): Code {
  return join(membersOf(type, isNullable), " | ");
}

/** The type of the columns that an open copy brings. It must also cover the known ones. */
export function indexType({ columns, openTypes, nests }: GroupShape): Code {
  // Any copied name may have a dot, and so be an object.
  if (nests) return js`unknown`;
  const all = [...openTypes.map((type) => ({ type, isNullable: blankIsNull(type) })), ...columns];
  const members = all.flatMap(({ type }) => membersOf(type.name === "string" ? { name: "string" } : type));
  const distinct = new Map(members.map((member) => [member.text, member]));
  return join([...distinct.values(), all.some(({ isNullable }) => isNullable) && js`null`], " | ");
}

/** A property of a row: a column, or an object of them. */
export interface Member {
  readonly name: string;
  readonly type: Code;
}

function objectType(members: readonly Member[], index?: Code): Code {
  return js`{
    ${members.map(({ name, type }) => js`${key(name, true)}: ${type};`)}
    ${index && js`[column: string]: ${index};`}
  }`;
}

export function rowMembers({ columns, nests }: GroupShape): Member[] {
  const membersIn = (tree: Tree): Member[] =>
    [...tree].map(([name, inner]) =>
      typeof inner === "number" ? { name, type: columnType(columns[inner]!) } : { name, type: objectType(membersIn(inner)) },
    );
  return membersIn(nestNames(namesOf(columns), nests).tree);
}

export function rowType(group: GroupShape): Code {
  return objectType(rowMembers(group), group.isOpen ? indexType(group) : undefined);
}

/** Whether `expand` takes columns that the mapping does not name. */
export function expandsUnnamed({ expansion }: Plan): boolean {
  return expansion !== undefined && "matching" in expansion && expansion.matching !== undefined;
}

/** A mapping without a default group is typed by its first. */
export function mainGroup({ groups }: Plan): GroupShape {
  return groups.find(({ name }) => name === DEFAULT_GROUP) ?? groups[0]!;
}
