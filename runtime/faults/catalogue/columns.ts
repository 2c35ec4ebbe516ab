// How a header can fail to fit the mapping.

import { counted, show, showList, showPositions } from "../../base/show.js";
import { nearest } from "../../base/suggest.js";
import { type Advice, ANY_VALUE, Fault } from "../fault.js";

export function suggestion(name: string, candidates: Iterable<string>): string | undefined {
  const near = nearest(name, candidates);
  return near.length > 0 ? `Did you mean ${near.map(show).join(" or ")}?` : undefined;
}

export interface MissingColumn {
  readonly column: string;
  /** The other columns that are missing too. */
  readonly others: readonly string[];
  readonly header: readonly string[];
  /** The names that the mapping's steps write. */
  readonly written: readonly string[];
  readonly isWrittenLater: boolean;
}

export function missingColumn({ column, others, header, written, isWrittenLater }: MissingColumn): Fault {
  const meant = suggestion(column, [...header, ...written]);
  const otherwise: Advice[] = isWrittenLater
    ? ["A step writes it, but too late for this reader: see the priorities."]
    : [
        { set: { "input.delimiter": ANY_VALUE }, purpose: "if the names are split wrongly" },
        { set: { "input.skipLines": ANY_VALUE }, purpose: "if the header is on another line" },
      ];
  return new Fault({
    code: "unknown-column",
    cause: `the input has no such column${others.length > 0 ? `, nor ${showList(others)}` : ""}`,
    advice: [...(meant ? [meant] : otherwise), header.length > 0 ? `The input has ${showList(header)}.` : undefined],
  });
}

export function columnReadAsAbsent(): Fault {
  return new Fault({ code: "unknown-column", cause: "the input has no such column, so it is read as absent" });
}

export function repeatedColumn(positions: readonly number[]): Fault {
  return new Fault({
    code: "repeated-column",
    cause: `the header has this name more than once, at ${showPositions(positions)}`,
    advice: ["Rename one of them."],
  });
}

export function lastRepeatRead(positions: readonly number[]): Fault {
  const cause = `the header has this name more than once, at ${showPositions(positions)}, and the last is read`;
  return new Fault({ code: "repeated-column", cause });
}

export function repeatedKey(positions: readonly number[]): Fault {
  const cause = `a record cannot have this name more than once, at ${showPositions(positions)}`;
  return new Fault({ code: "repeated-column", cause });
}

export function namesBecomeOne(names: readonly string[], name: string): Fault {
  const cause = `the columns ${names.map(show).join(" and ")} both become ${show(name)}`;
  return new Fault({ code: "repeated-column", cause, advice: ["Give one of them a name of its own under rename."] });
}

export function columnIsObject(): Fault {
  const cause = "under nest, this name is both a column and the object of other columns";
  return new Fault({ code: "repeated-column", cause, advice: ["Rename one of them."] });
}

export function nothingToExpand(header: readonly string[]): Fault {
  const advice = [`The input has ${showList(header)}.`];
  return new Fault({ code: "unknown-column", cause: "no column matches the pattern of expand", advice });
}

export function madeColumnExists(): Fault {
  const cause = "expand makes this column, but the input has one of that name";
  return new Fault({ code: "repeated-column", cause, advice: ["Choose another name in expand."] });
}

export function columnsDiffer(lacking: readonly string[], added: readonly string[]): Fault {
  const changes = [lacking.length > 0 && `lacks ${showList(lacking)}`, added.length > 0 && `adds ${showList(added)}`];
  const cause = `the columns to copy are not the same as before: this input ${changes.filter(Boolean).join(" and ")}`;
  return new Fault({ code: "columns-differ", cause });
}

function leftOut(cause: string): Fault {
  return new Fault({ code: "column-left-out", cause });
}

export function nothingToCopy(name: string): Fault {
  return leftOut(`the input has no column ${show(name)} to copy`);
}

export function notInFirstInput(name: string): Fault {
  return leftOut(`the first input has no column ${show(name)} to copy`);
}

export function undeclaredColumns(names: readonly string[]): Fault {
  return leftOut(`these are not among the declared columns, so they are not copied: ${showList(names)}`);
}

export function nothingToWrite(): Fault {
  return leftOut("no column is left to write");
}

export function missingTableColumn(column: string | number, names: readonly string[]): Fault {
  const advice =
    typeof column === "string"
      ? (suggestion(column, names) ?? `It has ${showList(names)}.`)
      : `It has ${counted(names.length, "column")}, counted from 0.`;
  return new Fault({ code: "unknown-column", cause: "the table has no such column", advice: [advice] });
}

export function repeatedTableColumn(positions: readonly number[]): Fault {
  return new Fault({ code: "repeated-column", cause: `the table has this name at ${showPositions(positions)}` });
}
