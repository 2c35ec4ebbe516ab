import type { Expectations, Header } from "../contracts/rows.js";
import { headerLikeData, nameColumns, QUOTE_DECIMALS, takeHeaderBelow } from "../faults/catalogue/layout.js";
import type { Advice, Fault } from "../faults/fault.js";
import { headsData, isFilled, positionsLikeData, shapeOf } from "./shapes.js";
import type { TopLines } from "./top-lines.js";

/** What the first data rows say of the header. */
export interface FirstRows {
  readonly warning?: Fault | undefined;
  /** If all of them are wider than it: the ways to read every cell. */
  readonly widening?: readonly Advice[] | undefined;
}

/** Data frames are often saved with a first column of row names, which the header leaves out. */
function startsWithRowNames(rows: readonly (readonly string[])[]): boolean {
  const isCounted = rows.length > 1 && rows.every(([first], index) => first === String(index + 1));
  return isCounted || rows.every(([first, ...others]) => !shapeOf(first) && others.every((cell) => shapeOf(cell)));
}

function waysToWiden(header: Header, rows: readonly (readonly string[])[]): Advice[] {
  const { names, line } = header;
  // More names would only hide a cell that was split at its own comma.
  const isSplitNumber = (row: readonly string[]): boolean => /(^|\n)-?\d+\n\d\d(\n|$)/.test(row.join("\n"));
  const isSplitText = (row: readonly string[]): boolean => row.some((cell, position) => position > 0 && /^ \p{L}/u.test(cell));
  if (header.dialect!.delimiter === "," && !startsWithRowNames(rows)) {
    if (rows.length > 1 && rows.every(isSplitNumber)) return [QUOTE_DECIMALS];
    if (rows.some(isSplitText) && !rows.every(isSplitText)) return [];
  }
  const width = Math.max(...rows.map(({ length }) => length));
  const added = Array.from({ length: width - names.length }, (_, index) => `column${names.length + index + 1}`);
  const atEnd = nameColumns(header, [...names, ...added], "if the last columns have no names");
  if (header.lastLine === undefined) return [atEnd];
  const atStart = added.length === 1 ? [nameColumns(header, ["row", ...names], "if the first column has no name")] : [];
  const [first = [], ...others] = rows;
  const lower =
    others.length > 0 && first.every((cell) => isFilled(cell) && !shapeOf(cell)) ? [takeHeaderBelow(header.lastLine ?? line)] : [];
  const named = startsWithRowNames(rows) ? [...atStart, atEnd] : [atEnd, ...atStart];
  return headsData(first, others) ? [...lower, ...named] : [...named, ...lower];
}

/** A name that is a date or a decimal, like the cells below it. Whole numbers may be years or sizes. */
function nameLikeData(names: readonly string[], rows: readonly (readonly string[])[]): string | undefined {
  const isLikeBelow = (position: number): boolean => rows.some((row) => shapeOf(row[position]) === shapeOf(names[position]));
  const position = positionsLikeData(names, rows).find((some) => shapeOf(names[some]) !== "count" && isLikeBelow(some));
  return position === undefined ? undefined : names[position];
}

/** Looks at the rows from `start` on, and no further than it must. */
export function inspectFirstRows(top: TopLines, start: number, header: Header, { needed }: Expectations): FirstRows {
  const { names, dialect } = header;
  const rowsUpTo = (most?: number): (readonly string[])[] =>
    top.rowsAfter({ next: start, dialect: dialect! }, most).map(({ cells }) => cells);
  const mayBeData =
    header.lastLine !== undefined && needed.length === 0 && names.some((name) => (shapeOf(name) ?? "count") !== "count");
  const mayBeShort = (rowsUpTo(1)[0]?.length ?? 0) > names.length;
  if (!mayBeData && !mayBeShort) return {};

  const rows = rowsUpTo();
  const dataName = mayBeData ? nameLikeData(names, rows) : undefined;
  const isShort =
    mayBeShort && rows.every(({ length }) => length > names.length) && rows.some((row) => row.slice(names.length).some(isFilled));
  return {
    warning: dataName === undefined ? undefined : headerLikeData(dataName, header.line - 1).at({ line: header.line }),
    widening: isShort ? waysToWiden(header, rows) : undefined,
  };
}
