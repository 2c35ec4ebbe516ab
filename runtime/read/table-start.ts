// Where a table begins and what its delimiter is, if no column's name tells.

import { breaks, heads, isLikeData } from "./row-shapes.js";
import { isFilled, isText, shapeOf, shapesOf } from "./shapes.js";
import { cellsOf, type Line, type TopLines } from "./top-lines.js";

export interface TableStart {
  readonly line: Line;
  /** A line further down that looks like the header of a wider table, though nothing sets it apart. */
  readonly rival?: Line | undefined;
  /** What is left out above it could also be a short row. */
  readonly isDoubtful?: boolean;
}

const firstText = ({ cells }: Line): string => cells.find(isFilled)?.trim() ?? "";
const isLabelled = (line: Line): boolean => line.filled < 2 || firstText(line).endsWith(":");
const isWords = (cell: string | undefined): boolean => isText(shapeOf(cell));
const areMostlyAsWide = (rows: readonly Line[], width: number): boolean =>
  2 * rows.filter(({ cells }) => cells.length >= width).length > rows.length;

/** A title, or a key with its value. A date, a number or a code is no key, so the search need not wait for more. */
function mayStandAbove(line: Line): boolean {
  return isLabelled(line) || (line.filled === 2 && isWords(firstText(line)));
}

/** How well a delimiter splits the lines down to this one and a little further: into many rows of one width. */
function evenness(lines: TopLines, index: number, expectedWidth: number | undefined): number {
  const split = [...lines.above(index + 1), ...lines.below(index)].filter(({ cells }) => cells.length > 1);
  const weightOf = ({ cells, isSound }: Line): number => {
    const splitsNumbers = lines.dialect.delimiter === "," && !/\D,|,\D/.test(cells.join(","));
    return isSound ? (splitsNumbers ? 0.25 : 1) : 0;
  };
  const byWidth = new Map<number, number>();
  for (const line of split) byWidth.set(line.cells.length, (byWidth.get(line.cells.length) ?? 0) + weightOf(line));
  // The number of cells only settles a tie.
  const scores = [...byWidth].map(
    ([width, weight]) => weight * (width === expectedWidth ? 9 : 1) + (weight > 0 ? 0.1 - 0.1 / width : 0),
  );
  return Math.max(0, ...scores) + [...byWidth.values()].reduce((total, weight) => total + weight, 0);
}

/** A comma is the likeliest to be text, so it loses a tie, unless nothing splits any line. */
function evenest(ways: readonly TopLines[], index: number, expectedWidth: number | undefined): TopLines | undefined {
  if (ways.length < 2) return ways[0];
  const scores = ways.map((lines) => evenness(lines, index, expectedWidth));
  return Math.max(...scores) > 0 ? ways[scores.lastIndexOf(Math.max(...scores))] : ways[0];
}

/** Of the delimiters that split a line of the table, the one that suits the lines around it best. */
export function delimiterAt(ways: readonly TopLines[], index: number, expectedWidth?: number): TopLines {
  const splitting = ways.filter((lines) => (lines.candidate(index)?.cells.length ?? 0) > 1);
  return evenest(splitting, index, expectedWidth) ?? ways[0]!;
}

/** The table shows itself at the first line that has a row as wide below it, which is more than a key and its value. */
export function chooseDelimiter(ways: readonly TopLines[], expectedWidth: number | undefined): TopLines {
  let index = 0;
  const isInTable = (lines: TopLines): boolean => {
    const line = lines.candidate(index);
    const [next] = line?.isSound && line.cells.length > 1 ? lines.below(index, 1) : [];
    return next !== undefined && next.cells.length >= Math.max(2, line!.filled) && !mayStandAbove(next);
  };
  for (; ways.length > 1 && ways.some((lines) => lines.candidate(index)); index++)
    if (ways.some(isInTable)) return delimiterAt(ways, index, expectedWidth);
  return evenest(ways, index, expectedWidth)!;
}

/** Whether the rows below a line make it the top of a table, and not a cell of a list that happens to hold the delimiter. */
function opensTable(line: Line, rows: readonly Line[], above: readonly Line[]): boolean {
  // A column of numbers with a decimal comma.
  if (line.dialect.delimiter === "," && line.cells.length === 2 && /^[\d\s.+-]*$/.test(line.cells.join(""))) return false;
  // In a list of names, "Smith, John" is one more.
  if (line.dialect.padded && !line.isSetApart && above.length > 1 && !heads(line.cells, cellsOf(rows))) return false;
  if (rows.length === 0) return line.isSetApart || above.length > 1;
  return areMostlyAsWide(rows, 2);
}

/** Whether a line with one name is the header after all: it is as wide as the next, and that is data. */
function isSparseHeader(sparse: Line, next: Line, rows: readonly Line[]): boolean {
  if (next.isSetApart || sparse.cells.length !== next.cells.length) return false;
  // Data frames are saved with a first column that has no name.
  if (!isFilled(sparse.cells[0]!) && (sparse.cells.length === 2 || rows.length === 0)) return true;
  return isLikeData(next.cells, cellsOf(rows));
}

/** Looks for a table that the keys and values from this line on are no part of: it is wider, or has names where they have labels. */
function findBelowKeys(lines: TopLines, first: number): TableStart | undefined {
  for (let index = first + 1; mayStandAbove(lines.candidate(index - 1)!); index++) {
    const line = lines.candidate(index);
    if (!line) return undefined;
    const above = lines.above(index).slice(first);
    const areLabels = above.every(isLabelled);
    if (isLabelled(line) || (line.filled === 2 && !(areLabels && line.isSetApart))) continue;
    const rows = lines.below(index);
    const isHeading = heads(line.cells, cellsOf(rows));
    const hasOneAsWide = rows.some(({ cells }) => cells.length >= line.filled);
    const hasItsRows = rows.length === 0 || (areLabels && line.isSetApart && hasOneAsWide) || areMostlyAsWide(rows, line.filled);
    if (!(line.filled === 2 ? isHeading : hasItsRows)) continue;
    if (line.isSetApart) return { line };
    // Between a gap and a longer row stands a second table's title. The long row's own error offers both tables.
    if (above.at(-1)!.isSetApart && above.length > 2 && line.cells.length > above[0]!.cells.length && !areLabels) return undefined;
    if (areLabels || isHeading) return { line: above[0]!, rival: line };
  }
  return undefined;
}

/** The lines of one filled cell at the top. */
function titlesOf(lines: TopLines): Line[] {
  let count = 0;
  while ((lines.candidate(count)?.filled ?? 2) < 2) count++;
  return lines.above(count);
}

export function findHeader(lines: TopLines): TableStart {
  const titles = titlesOf(lines);
  const line = lines.candidate(titles.length);
  if (!line) return { line: titles[0]! };
  const rows = titles.length > 0 ? lines.below(titles.length) : [];
  if (titles.length > 0 && isSparseHeader(titles.at(-1)!, line, rows)) return { line: titles.at(-1)! };
  return findBelowKeys(lines, titles.length) ?? { line: titles.length === 0 || opensTable(line, rows, titles) ? line : titles[0]! };
}

/** Without a header, the table begins below the titles and keys that break its shapes. */
export function findFirstRow(lines: TopLines, knowsWidth: boolean): TableStart {
  const first = lines.candidate(0)!;
  for (let index = 1; mayStandAbove(lines.candidate(index - 1)!); index++) {
    const line = lines.candidate(index);
    if (!line) break;
    const above = lines.above(index);
    if (isLabelled(line) || !above.every((other) => isLabelled(other) || other.filled < line.filled)) continue;
    const rows = lines.below(index);
    const shapes = shapesOf(cellsOf([line, ...rows]));
    const isNarrower = ({ cells }: Line): boolean => cells.length < line.cells.length;
    const isLone = (other: Line): boolean => isNarrower(other) && other.filled === 1 && isWords(other.cells[0]);
    // A short row is judged as it would be padded.
    const isTitle = (other: Line): boolean =>
      breaks(
        shapes,
        line.cells.map((_, position) => other.cells[position] ?? ""),
      ) ||
      (line.isSetApart && (isNarrower(other) || isLabelled(other)));
    if (!opensTable(line, rows, above)) continue;
    if (above.every(isTitle)) return { line };
    if (above.every(isLone) && !knowsWidth) return { line, isDoubtful: true };
  }
  return { line: first };
}
