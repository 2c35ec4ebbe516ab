import { aliasSpellings, type FindName, looksLikePath, namesOf } from "../base/names.js";
import type { ColumnStep } from "../contracts/columns.js";
import type { Program } from "../contracts/program.js";
import type { Header } from "../contracts/rows.js";
import { columnReadAsAbsent, lastRepeatRead, missingColumn, repeatedColumn } from "../faults/catalogue/columns.js";
import { LEAN_KNOWS_NO_MORE } from "../faults/catalogue/command.js";
import { nameColumns } from "../faults/catalogue/layout.js";
import { failure } from "../faults/error.js";
import type { Fault, Warn } from "../faults/fault.js";
import type { InputOptions } from "../public-types.js";
import type { ColumnNeed } from "./needs.js";

export interface HeaderCheck {
  readonly program: Program;
  readonly header: Header;
  /** The columns that the steps see, if they are not the header's own. */
  readonly names?: readonly string[] | undefined;
  readonly find: FindName;
  readonly aliases: InputOptions["aliases"];
  readonly warn: Warn;
}

function describeMissing(need: ColumnNeed, needs: readonly ColumnNeed[], check: HeaderCheck): Fault {
  const { program, header, names = header.names, find, aliases = {} } = check;
  const { column } = need;
  const used = new Set([...needs.map((some) => some.column), ...program.columns.names].flatMap(find));
  const lacking = new Set(needs.filter((other) => !other.missing && find(other.column).length === 0).map((other) => other.column));
  const writers = program.columns.steps.filter((step): step is ColumnStep => step.kind === "column");
  const makesItAnew = (step: ColumnStep): boolean => step.name === column && !step.needs?.some((own) => own.column === column);
  return missingColumn({
    column,
    spellings: Object.hasOwn(aliases, column) ? aliasSpellings({ [column]: aliases[column]! }) : [],
    isPath: header.input === undefined && header.names.length === 1 && looksLikePath(header.names[0]!),
    others: [...lacking].filter((other) => other !== column),
    header: names,
    unused: names.filter((name, position) => name !== "" && !used.has(position)),
    rereadings: used.size === 0 ? (program.formats.rereadingsOf?.(header, column) ?? [LEAN_KNOWS_NO_MORE]) : [],
    written: namesOf(writers).filter((name) => name !== column),
    isWrittenLater: need.at !== undefined && writers.some(makesItAnew),
    advice: need.advice,
  });
}

/** Refuses a header that lacks or repeats a column that is read. Under csv-mapper's ways each gets one warning instead. */
export function checkHeader(needs: readonly ColumnNeed[], check: HeaderCheck): void {
  const { program, header, find, warn } = check;
  const warned = new Set<string>();
  for (const need of needs) {
    const { column, missing } = need;
    const positions = find(column);
    if (positions.length === 1 || warned.has(column)) continue;
    const place = { input: header.input, line: header.line, column, mapping: need.at };
    const isRepeated = positions.length > 1;
    if (isRepeated && !program.manners.allowsRepeats) {
      const canRename = (header.dialect ?? header.lastLine) !== undefined && !header.isRejectsFile;
      const renaming = canRename ? nameColumns(header, header.names, "to read the first of them") : undefined;
      throw failure(repeatedColumn(positions, renaming), place);
    }
    if (!isRepeated && missing === undefined) throw failure(describeMissing(need, needs, check), place);
    if (!isRepeated && missing !== "warn") continue;
    warn((isRepeated ? lastRepeatRead(positions) : columnReadAsAbsent()).at(place));
    warned.add(column);
  }
}
