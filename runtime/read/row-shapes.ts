// What a whole row is to a table of some shapes: its header, one of its rows, or no part of it.

import { amountOf, type Cell, compare, isDatum, isText, type Shape, type Shapes, shapeOf, shapesOf } from "./shapes.js";

/** In fewer rows than this, a column is often filled throughout by chance. */
const MANY_ROWS = 10;
/** A total may be rounded, or add up rounded figures. */
const ROUNDING = 0.002;
/** Small round numbers often add up by chance, as 1 and 2 do to 3. Each row and each significant digit makes that less likely. */
const UNLIKELY_SUM = 5;

type Rows = readonly (readonly string[])[];

const isYear = (cell = ""): boolean => /^\s*(19|20)\d\d\s*$/.test(cell);
const isWhole = (cell: string): boolean => /^\s*\d+%?\s*$/.test(cell);
const isAddress = (cell: string): boolean => /^[^\s@]+@[^\s@]+\.\w+$|^https?:\/\//.test(cell.slice(0, 256));

/** Sizes and positions are names although they are numbers: they rise, from zero or after a name. */
function isScale(cells: readonly string[]): boolean {
  const numbers = cells.filter(isWhole).map(amountOf);
  const rises = numbers.every((number, index) => index === 0 || number > numbers[index - 1]!);
  return rises && (numbers[0] === 0 ? numbers.length > 1 : numbers.length > 2 && !isDatum(shapeOf(cells[0])));
}

/** Whether a cell is like those below it, unlike them, or neither. A year over other numbers is a name. */
function likeness({ text, shape, usual, match }: Cell, below: readonly string[]): number {
  const withoutDigits = (code: string): string => code.replace(/\d+/g, "0");
  if (isAddress(text) || shape === "code")
    return Number(below.every((other) => isAddress(other) || withoutDigits(other) === withoutDigits(text)));
  if (!isDatum(usual) || shape === "blank") return 0;
  return match === "agrees" && (!isYear(text) || below.every(isYear)) ? 1 : -1;
}

function likenesses(cells: readonly string[], rows: Rows): number[] {
  return compare(shapesOf(rows), cells).map((cell, position) =>
    likeness(
      cell,
      rows.map((row) => row[position] ?? ""),
    ),
  );
}

/** Whether a row that could be a header fits the shapes below it. With none below, it takes a date or a decimal. */
export function isLikeData(cells: readonly string[], rows: Rows): boolean {
  if (rows.length > 0) return likenesses(cells, rows).reduce((total, vote) => total + vote, 0) > 0;
  return cells.some((cell) => shapeOf(cell) === "date" || (shapeOf(cell) === "number" && /\d[.,]\d/.test(cell)));
}

/** A cell that a header would hardly have, if there is one. */
export function unlikelyName(cells: readonly string[]): string | undefined {
  const names = isScale(cells) ? cells.filter((cell) => !isWhole(cell)) : cells;
  return names.find((cell) => isDatum(shapeOf(cell))) ?? names.find((cell) => shapeOf(cell) === "code" || isAddress(cell));
}

export const areNames = (cells: readonly string[]): boolean => cells.every((cell) => isYear(cell) || !isDatum(shapeOf(cell)));

/** Whether the cells are names, and one of them stands over dates or numbers. */
export function heads(cells: readonly string[], rows: Rows): boolean {
  const votes = likenesses(cells, rows);
  return areNames(cells) && votes.includes(-1) && !votes.includes(1);
}

/** A total has amounts as every row does, but no date, code or leading number of its own. */
const mayBeKey = (shape: Shape, position: number): boolean =>
  shape === "date" || shape === "code" || (shape === "number" && position === 0);
const isKey = ({ match, shape }: Cell, position: number): boolean => match === "agrees" && mayBeKey(shape, position);
const isOdd = ({ match }: Cell): boolean => match === "gap" || match === "clashes";

export interface Key {
  readonly position: number;
  readonly shape: Shape;
}

export function keyIn(cells: readonly string[]): Key | undefined {
  const position = cells.findIndex((cell, at) => mayBeKey(shapeOf(cell), at));
  return position < 0 ? undefined : { position, shape: shapeOf(cells[position]) };
}

/** How sure it is that a number is its column's sum, from 0 to 2. Where the table has more rows than the sample, the sum is estimated. */
function sumSigns({ text, column: { sum } }: Cell, sampled: number, rows: number): number {
  const ratio = amountOf(text) / ((sum * rows) / sampled);
  if (rows > sampled) return ratio > 0.5 && ratio < 2 ? 2 : 0;
  if (sampled < 2 || !(Math.abs(ratio - 1) < ROUNDING)) return 0;
  if (Number.isInteger(sum) && Math.abs(sum) <= UNLIKELY_SUM) return 0;
  const digits = text.replace(/^(\d+?)0+$/, "$1").replace(/\D/g, "").length;
  return sampled + digits >= UNLIKELY_SUM ? 2 : 1;
}

/** Whether a row is no part of a table of about so many rows. One odd cell is only a bad cell, so it takes two signs. */
export function breaks(shapes: Shapes, cells: readonly string[], rows = shapes.rows): boolean {
  const compared = compare(shapes, cells);
  if (compared.some(isKey) || compared.length < 2) return false;
  // A stray delimiter moves a row's last cells.
  if (cells.length > compared.length && !compare(shapes, cells.slice(-compared.length)).some(isOdd)) return false;
  const having = (holds: (cell: Cell) => boolean): Cell[] => compared.filter(holds);
  const [gaps, clashes] = [having(({ match }) => match === "gap"), having(({ match }) => match === "clashes")];
  const [filled, texts] = [having(({ shape }) => shape !== "blank"), having(({ shape }) => isText(shape))];
  const sums = having(({ match }) => match === "agrees").map((cell) => sumSigns(cell, shapes.rows, rows));
  const lacksKey = (shape: string): boolean => compared.some((cell) => cell.usual === shape && isOdd(cell));
  // A total has one label at most. A row with all its texts is likelier one with a few bad cells.
  const hasItsTexts = texts.length > 1 && gaps.every(({ usual }) => usual !== undefined);
  const signs = [
    clashes.length > 0,
    gaps.length > 0 && !hasItsTexts,
    sums.some((sure) => sure > 0),
    texts.length <= 1 && sums.length > 0 && sums.every((sure) => sure > 0) && sums.includes(2),
    texts.length <= 1 && (lacksKey("date") || (gaps.length > 1 && (lacksKey("code") || shapes.rows >= MANY_ROWS))),
    // Small print, a title or a label.
    filled.length === 1 ? filled[0]!.shape === "prose" || cells.length === 1 : /:\s*$/.test(cells[0]!),
    // Another table's header.
    clashes.length > 1 && clashes[0] === compared[0] && shapes.rows > 2,
    clashes.length > 0 && cells.length > compared.length && areNames(cells),
  ];
  return signs.filter(Boolean).length >= 2;
}

/** Whether a row is surely one of the table's. Many rows neither fit nor break the shapes. */
export function fits(shapes: Shapes, cells: readonly string[]): boolean {
  const compared = compare(shapes, cells);
  const amounts = compared.filter(({ match }) => match === "agrees");
  if (compared.some(isOdd) || amounts.length === 0) return false;
  const isUsual = (cell: Cell): boolean =>
    Math.abs(amountOf(cell.text)) <= cell.column.largest && sumSigns(cell, shapes.rows, shapes.rows) === 0;
  return (
    compared.some(isKey) || compared.filter(({ shape }) => isText(shape)).length > 1 || (shapes.rows > 1 && amounts.some(isUsual))
  );
}
