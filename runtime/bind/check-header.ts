import { type FindName, namesOf } from "../base/names.js";
import type { ColumnStep } from "../contracts/columns.js";
import type { Program } from "../contracts/program.js";
import type { Header } from "../contracts/rows.js";
import { columnReadAsAbsent, lastRepeatRead, missingColumn, repeatedColumn } from "../faults/catalogue/columns.js";
import { failure } from "../faults/error.js";
import type { Fault, Warn } from "../faults/fault.js";
import type { ColumnNeed } from "./needs.js";

export interface HeaderCheck {
  readonly program: Program;
  readonly header: Pick<Header, "input" | "line" | "names">;
  readonly find: FindName;
  readonly warn: Warn;
}

function describeMissing(need: ColumnNeed, needs: readonly ColumnNeed[], { program, header, find }: HeaderCheck): Fault {
  const { column } = need;
  const lacking = new Set(needs.filter((other) => !other.missing && find(other.column).length === 0).map((other) => other.column));
  const writers = program.columns.steps.filter((step): step is ColumnStep => step.kind === "column");
  const makesItAnew = (step: ColumnStep): boolean => step.name === column && !step.needs?.some((own) => own.column === column);
  return missingColumn({
    column,
    others: [...lacking].filter((other) => other !== column),
    header: header.names,
    written: namesOf(writers).filter((name) => name !== column),
    isWrittenLater: need.at !== undefined && writers.some(makesItAnew),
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
    if (isRepeated && !program.isCompat) throw failure(repeatedColumn(positions), place);
    if (!isRepeated && missing === undefined) throw failure(describeMissing(need, needs, check), place);
    if (!isRepeated && missing !== "warn") continue;
    warn((isRepeated ? lastRepeatRead(positions) : columnReadAsAbsent()).at(place));
    warned.add(column);
  }
}
