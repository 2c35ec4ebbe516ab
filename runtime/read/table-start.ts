// Where a table begins and what its delimiter is, if no column's name tells.

import { breaks, compare, heads, isDatum, isFilled, isText, shapeOf, shapesOf } from "./shapes.js";
import { cellsOf, type Line, type TopLines } from "./top-lines.js";

export interface TableStart {
  readonly line: Line;
  /** A line further down that looks like the header of a wider table, though nothing sets it apart. */
  readonly rival?: Line | undefined;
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
  if (line.cells.every((cell) => /^[\d\s.,+-]*$/.test(cell))) return false;
  // In a list of names, "Smith, John" is one more.
  if (line.dialect.padded && !line.isSetApart && above.length > 1 && !heads(shapesOf(cellsOf(rows)), line.cells)) return false;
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

/** Years, sizes and positions go up in small even steps, and are names although they are numbers. */
function isScale(cells: readonly string[]): boolean {
  const numbers = cells.filter((cell) => /^\s*\d+\s*$/.test(cell)).map(Number);
  const step = numbers[1]! - numbers[0]!;
  const isEven = step > 0 && step <= 10 && numbers.every((number, index) => number === numbers[0]! + index * step);
  return isEven && (numbers[0] === 0 || shapeOf(cells[0]) !== "number");
}

const isYear = (cell = ""): boolean => /^\s*(19|20)\d\d\s*$/.test(cell);

/** Whether a row that could be a header fits the shapes below it. With none below, it takes a date or a decimal. */
export function isLikeData(cells: readonly string[], rows: readonly (readonly string[])[]): boolean {
  if (rows.length === 0)
    return cells.some((cell) => shapeOf(cell) === "date" || (shapeOf(cell) === "number" && /\d[.,]\d/.test(cell)));
  const namesScale = isScale(cells);
  const votes = compare(shapesOf(rows), cells).map(({ text, usual, match }, position) => {
    const isName = /^\s*\d+\s*$/.test(text) && (isYear(text) ? !rows.every((row) => isYear(row[position])) : namesScale);
    if (!isDatum(usual) || isName) return 0;
    return match === "agrees" ? 1 : match === "clashes" ? -1 : 0;
  });
  return votes.reduce<number>((total, vote) => total + vote, 0) > 0;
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
    const isHeading = heads(shapesOf(cellsOf(rows)), line.cells);
    if (line.filled === 2 ? !isHeading : rows.length > 0 && !areMostlyAsWide(rows, line.filled)) continue;
    if (line.isSetApart) return { line };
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

/** Without a header a title could be a short row, so it must break the table's shapes, unless no row could be so short. */
export function findFirstRow(lines: TopLines, knowsWidth: boolean): TableStart {
  const titles = titlesOf(lines);
  const line = titles.length > 0 ? lines.candidate(titles.length) : undefined;
  if (!line) return { line: lines.candidate(0)! };
  const rows = lines.below(titles.length);
  const shapes = shapesOf(cellsOf([line, ...rows]));
  const isTitle = ({ cells }: Line): boolean =>
    breaks(shapes, cells) || (cells.length === 1 && isWords(cells[0]) && (line.isSetApart || !knowsWidth));
  return { line: titles.every(isTitle) && opensTable(line, rows, titles) ? line : titles[0]! };
}
