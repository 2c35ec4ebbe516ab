import { headsData, isFilled, positionsLikeData, shapeOf } from "./shapes.js";
import type { Reading, TopLines } from "./top-lines.js";

const filledCells = ({ cells }: Reading): string[] => cells.filter(isFilled);
const cellsOf = (rows: readonly Reading[]): (readonly string[])[] => rows.map(({ cells }) => cells);

export interface FoundHeader {
  readonly header: Reading;
  /** A line further down that looks like the header of a wider table, though nothing sets it apart. */
  readonly rival?: Reading | undefined;
}

/** Tells a header under titles from a cell of a one-column file that happens to hold a delimiter. */
function startsTable(header: Reading, rows: readonly Reading[], title: Reading): boolean {
  if (filledCells(header).every((cell) => /^[\d\s.,+-]+$/.test(cell))) return false;
  return rows.length > 0 ? rows.filter((row) => row.cells.length > 1).length * 2 > rows.length : header.start > title.next;
}

/** Whether a line with one name is the header after all, since the line right below it is data. */
function headsRow(sparse: Reading, next: Reading, below: readonly Reading[]): boolean {
  if (sparse.next !== next.start || sparse.cells.length !== next.cells.length) return false;
  if (below.length === 0) return !isFilled(sparse.cells[0]!) && next.cells.some((cell) => shapeOf(cell));
  const isYear = (cell = ""): boolean => /^\s*(19|20)\d\d\s*$/.test(cell);
  // Years over other numbers are names.
  const isName = (position: number): boolean =>
    isYear(next.cells[position]) && !below.every(({ cells }) => isYear(cells[position]));
  return !positionsLikeData(next.cells, cellsOf(below)).every(isName);
}

/** A title, or a key with its value. A date, a number or a code such as `A1` is no key, so the search need not wait for more. */
function mayStandAbove(reading: Reading): boolean {
  const [key = "", ...values] = filledCells(reading);
  if (values.length === 0 || /:\s*$/.test(key)) return true;
  return values.length === 1 && shapeOf(key) === undefined && !/^\S*\d\S*$/.test(key.trim());
}

const isKeyOrTitle = (reading: Reading): boolean => filledCells(reading).length < 2 || /:\s*$/.test(reading.cells[0]!);

/** Looks for a table below lines of keys and values. `lines` are those that follow the first of them. */
function belowPreamble(top: TopLines, first: Reading, lines: Iterator<Reading[]>): FoundHeader | undefined {
  const above = [first];
  for (let line = lines.next(); !line.done; line = lines.next()) {
    const reading = top.choose(line.value);
    const isSetApart = reading.start > above.at(-1)!.next;
    if (
      isSetApart &&
      above.every(isKeyOrTitle) &&
      !isKeyOrTitle(reading) &&
      headsData(reading.cells, cellsOf(top.rowsAfter(reading)))
    )
      return { header: reading };
    if (mayStandAbove(reading)) above.push(reading);
    else {
      if (filledCells(reading).length <= 2) return undefined;
      const rows = top.rowsAfter(reading);
      const agreeing = rows.filter(({ cells }) => cells.length >= filledCells(reading).length);
      if (rows.length > 0 && agreeing.length * 2 <= rows.length) return undefined;
      if (isSetApart) return { header: reading };
      return above.every(isKeyOrTitle) || headsData(reading.cells, cellsOf(rows)) ? { header: first, rival: reading } : undefined;
    }
  }
  return undefined;
}

/** Finds the header by its shape, where no name marks it. */
export function headerByShape(top: TopLines, candidates: Generator<Reading[]>): FoundHeader | undefined {
  let firstTitle: Reading | undefined;
  let lastTitle: Reading | undefined;
  for (const line of candidates) {
    const reading = top.choose(line);
    if (filledCells(reading).length > 1) {
      const rows = lastTitle ? top.rowsAfter(reading) : [];
      const lower = mayStandAbove(reading) ? top.asFarAsThere(() => belowPreamble(top, reading, candidates)) : undefined;
      if (lower || !firstTitle || !lastTitle) return lower ?? { header: reading };
      if (headsRow(lastTitle, reading, rows)) return { header: lastTitle };
      // In a list of names, "Smith, John" is one more.
      const goesOnWithList =
        reading.dialect.padded &&
        reading.start === lastTitle.next &&
        lastTitle !== firstTitle &&
        !headsData(reading.cells, cellsOf(rows));
      return { header: !goesOnWithList && startsTable(reading, rows, firstTitle) ? reading : firstTitle };
    }
    // An unnamed index column beside one name, as data frames are saved, is no title.
    if (!firstTitle && reading.cells.length === 2 && reading.cells[0] === "") return { header: reading };
    firstTitle ??= reading;
    lastTitle = reading;
  }
  return firstTitle && { header: firstTitle };
}
