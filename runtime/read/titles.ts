import type { Reading, TopLines } from "./top-lines.js";

const filledCells = ({ cells }: Reading): string[] => cells.filter((cell) => cell.trim() !== "");

/** Tells a header under titles from a cell of a one-column file that happens to hold a delimiter. */
function startsTable(header: Reading, rows: readonly Reading[], title: Reading): boolean {
  if (filledCells(header).every((cell) => /^[\d\s.,+-]+$/.test(cell))) return false;
  return rows.length > 0 ? rows.filter((row) => row.cells.length > 1).length * 2 > rows.length : header.start > title.next;
}

/** Finds the header by its shape, where no name marks it. */
export function headerByShape(top: TopLines, candidates: Iterable<Reading[]>): Reading | undefined {
  let title: Reading | undefined;
  for (const line of candidates) {
    const reading = top.choose(line);
    if (filledCells(reading).length > 1) return !title || startsTable(reading, top.rowsAfter(reading), title) ? reading : title;
    // An unnamed index column beside one name, as data frames are saved, is no title.
    if (!title && reading.cells.length === 2 && reading.cells[0] === "") return reading;
    title ??= reading;
  }
  return title;
}
