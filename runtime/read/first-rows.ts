import type { Expectations, Header } from "../contracts/rows.js";
import { headerLikeData, nameColumns, QUOTE_DECIMALS, takeHeaderBelow } from "../faults/catalogue/layout.js";
import type { Advice, Fault } from "../faults/fault.js";
import { heads, isLikeData, unlikelyName } from "./row-shapes.js";
import { isDatum, isFilled, shapeOf } from "./shapes.js";
import { cellsOf, type TopLines } from "./top-lines.js";

/** What the first data rows say of the header. */
export interface FirstRows {
  /** If it fits the shapes below it. */
  readonly doubt?: Fault | undefined;
  /** If all of them are wider than it: the ways to read every cell. */
  readonly widening?: readonly Advice[] | undefined;
}

const isData = (cell: string | undefined): boolean => isDatum(shapeOf(cell));

/** Data frames are often saved with a first column of row names, which the header leaves out. */
function startsWithRowNames(rows: readonly (readonly string[])[]): boolean {
  const isCounted = rows.length > 1 && rows.every(([first], index) => first === String(index + 1));
  return isCounted || rows.every(([first, ...others]) => !isData(first) && others.every(isData));
}

function waysToWiden(header: Header, rows: readonly (readonly string[])[]): Advice[] {
  const { names, line } = header;
  // More names would only hide a cell that was split at its own comma.
  const isSplitNumber = (row: readonly string[]): boolean => /(^|\n)-?\d+\n\d\d(\n|$)/.test(row.join("\n"));
  const isSplitText = (row: readonly string[]): boolean => row.some((cell, position) => position > 0 && /^ \p{L}/u.test(cell));
  if (header.dialect?.delimiter === "," && !startsWithRowNames(rows)) {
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
    others.length > 0 && first.every((cell) => isFilled(cell) && !isData(cell)) ? [takeHeaderBelow(header.lastLine ?? line)] : [];
  const named = startsWithRowNames(rows) ? [...atStart, atEnd] : [atEnd, ...atStart];
  return heads(first, others) ? [...lower, ...named] : [...named, ...lower];
}

/** Looks at the lines below the header, and no further than it must. */
export function inspectFirstRows(lines: TopLines, header: Header, { needed }: Expectations): FirstRows {
  const { names, line } = header;
  const dataName = header.lastLine !== undefined && needed.length === 0 ? unlikelyName(names) : undefined;
  const mayBeShort = (lines.below(-1, 1)[0]?.cells.length ?? 0) > names.length;
  if (dataName === undefined && !mayBeShort) return {};

  const rows = cellsOf(lines.below(-1));
  const isShort =
    mayBeShort && rows.every(({ length }) => length > names.length) && rows.some((row) => row.slice(names.length).some(isFilled));
  return {
    doubt: dataName !== undefined && isLikeData(names, rows) ? headerLikeData(dataName, line - 1).at({ line }) : undefined,
    widening: isShort ? waysToWiden(header, rows) : undefined,
  };
}
