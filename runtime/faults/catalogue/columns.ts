// How a header can fail to fit the mapping.

import { counted, show, showList, showPositions } from "../../base/show.js";
import { nearest } from "../../base/suggest.js";
import { type Advice, Fault } from "../fault.js";

export function suggestion(name: string, candidates: Iterable<string>): string | undefined {
  const near = nearest(name, candidates);
  return near.length > 0 ? `Did you mean ${near.map(show).join(" or ")}?` : undefined;
}

export interface MissingColumn {
  readonly column: string;
  /** What its alias stands for. */
  readonly spellings: readonly string[];
  /** The whole input looks like a file's name. */
  readonly isPath: boolean;
  /** The other columns that are missing too. */
  readonly others: readonly string[];
  readonly header: readonly string[];
  /** The names that the mapping's steps write. */
  readonly written: readonly string[];
  readonly isWrittenLater: boolean;
  readonly advice: string | undefined;
  /** The header's names that the mapping does not read. */
  readonly unused: readonly string[];
  /** If it has none of the mapping's columns: the other ways to read the file. */
  readonly rereadings: readonly Advice[];
}

export function missingColumn(missing: MissingColumn): Fault {
  const { column, spellings, others, header, written, isWrittenLater, unused, rereadings } = missing;
  const cause = `the input has no such column${spellings.length > 0 ? ` (as ${showList(spellings)} either)` : ""}${others.length > 0 ? `, nor ${showList(others)}` : ""}`;
  if (missing.isPath) return new Fault({ code: "unknown-column", cause, advice: [USE_MAP_FILE] });
  const sought = spellings[0] ?? column;
  const meant = suggestion(sought, [...header, ...written.filter((name) => name !== sought)]);
  const [near] = others.length === 0 && unused.length === 1 && rereadings.length === 0 ? unused : nearest(sought, unused);
  const alias: Advice = {
    set: { "input.aliases": { [column]: near ?? "NAME" } },
    purpose: near === undefined ? "if the input has it under another NAME" : "if that is the column",
  };
  const tooLate = "The mapping writes it, but only after this reader. Move it up, or see the priorities.";
  const ways =
    isWrittenLater && !meant && !missing.advice
      ? [tooLate]
      : [...(near === undefined ? rereadings : []), unused.length > 0 ? alias : undefined];
  return new Fault({
    code: "unknown-column",
    cause,
    advice: [missing.advice ?? meant, ...ways, header.length > 0 ? `The input has ${showList(header)}.` : undefined],
  });
}

/** Some programs call such a file .xls. */
export const SAVE_MARKUP_AS_TABLE = "The input is HTML or XML: open it in a spreadsheet program, and save it as CSV.";

const USE_MAP_FILE = "A string is taken for the CSV text itself. To map a file by its path, use mapFile, or pass a stream of it.";

export function pathAsSource(): Fault {
  return new Fault({ code: "source-is-text", cause: "the source looks like a path", advice: [USE_MAP_FILE] });
}

export function columnReadAsAbsent(): Fault {
  return new Fault({ code: "unknown-column", cause: "the input has no such column, so it is read as absent" });
}

export function hiddenColumn(user: string): Fault {
  return new Fault({
    code: "hidden-column",
    cause: `${user} reads the input's column, and not the one of this name that the mapping makes`,
    advice: [`Put the one that you mean at the top of let, under a name that the input lacks, and use that name in ${user}.`],
  });
}

export function repeatedColumn(positions: readonly number[], renaming: Advice | undefined): Fault {
  return new Fault({
    code: "repeated-column",
    cause: `the header has this name more than once, at ${showPositions(positions)}`,
    advice: [renaming, "To choose one in the mapping, give it an alias with its occurrence under input.aliases."],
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
