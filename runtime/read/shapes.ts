// A table's columns have shapes, and a row that breaks them is no part of it. That is how titles, headers and footers are told.

/** A code is one word with a digit in it, such as `A-17`. Prose has several words. */
export type Shape = "blank" | "date" | "number" | "code" | "word" | "prose";

/** No date, number or code is longer, so no pattern is tried on more. */
const LONGEST_DATUM = 48;
/** A row is judged by so many of its first cells. */
export const JUDGED_COLUMNS = 32;
/** In fewer rows than this, a column is often filled throughout by chance. */
const MANY_ROWS = 10;
/** Up to this, whole numbers often add up by chance, as 1 and 2 do to 3. */
const LARGEST_CHANCE_SUM = 5;

const DATE =
  /^(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/. ](\d\d?|\p{L}{3,9})[-/. ](\d\d|\d{4})|\p{L}{3,9} \d\d?, \d{4})([T ]\d\d?:.*)?$/u;
const NUMBER = /^[-+(]?(\p{Sc} ?|[A-Z]{3} )?-?\d([\d.,'\s]*\d)?([eE][-+]\d+|[.,]?-|[)%])?( ?\p{Sc}| [A-Z]{3})?$/u;
const CODE = /^[\w./:#-]+$/;

export const isFilled = (cell: string): boolean => cell.trim() !== "";

export function shapeOf(cell = ""): Shape {
  const text = cell.trim();
  if (text === "") return "blank";
  if (text.length > LONGEST_DATUM) return "prose";
  if (/\d/.test(text)) {
    if (DATE.test(text)) return "date";
    if (NUMBER.test(text)) return "number";
    if (CODE.test(text)) return "code";
  }
  return text.indexOf(" ") === text.lastIndexOf(" ") ? "word" : "prose";
}

/** Dates and numbers, which names seldom are. */
export const isDatum = (shape: Shape | undefined): boolean => shape === "date" || shape === "number";
export const isText = (shape: Shape): boolean => shape === "word" || shape === "prose";

/** A number's value, whatever its format. A last mark before three digits is taken for grouping. */
function amountOf(cell: string): number {
  const decimals = /[.,](\d+)\D*$/.exec(cell)?.[1]?.length ?? 0;
  return (Number(cell.replace(/\D/g, "")) / 10 ** (decimals === 3 ? 0 : decimals)) * (/[-(]/.test(cell) ? -1 : 1);
}

interface Column {
  /** How many cells have each shape. */
  readonly counts: Record<Shape, number>;
  sum: number;
}

/** What the rows of a sample have in each column. It is plain data, so that threads can hand it on. */
export interface Shapes {
  rows: number;
  readonly columns: Column[];
}

export function learn(shapes: Shapes, cells: readonly string[]): void {
  shapes.rows++;
  for (const [position, cell] of cells.slice(0, JUDGED_COLUMNS).entries()) {
    shapes.columns[position] ??= { counts: { blank: 0, date: 0, number: 0, code: 0, word: 0, prose: 0 }, sum: 0 };
    const column = shapes.columns[position];
    const shape = shapeOf(cell);
    column.counts[shape]++;
    if (shape === "number") column.sum += amountOf(cell);
  }
}

export function shapesOf(rows: readonly (readonly string[])[]): Shapes {
  const shapes: Shapes = { rows: 0, columns: [] };
  for (const cells of rows) learn(shapes, cells);
  return shapes;
}

const filledCount = ({ counts }: Column): number => counts.date + counts.number + counts.code + counts.word + counts.prose;

/** Nothing for a column of text, which may hold anything. */
function usualShape(column: Column): Shape | undefined {
  return (["date", "number", "code"] as const).find((shape) => 2 * column.counts[shape] > filledCount(column));
}

/** How one cell stands to its column: of its usual shape, of another, blank where that is unusual, or none of these. */
interface Cell {
  readonly text: string;
  readonly shape: Shape;
  readonly usual: Shape | undefined;
  readonly column: Column;
  readonly match: "agrees" | "clashes" | "gap" | undefined;
}

export function compare({ rows, columns }: Shapes, cells: readonly string[]): Cell[] {
  return columns.map((column, position) => {
    const text = cells[position] ?? "";
    const shape = shapeOf(text);
    const usual = usualShape(column);
    const blankMatch = 4 * filledCount(column) > 3 * rows ? "gap" : undefined;
    const match = shape === "blank" ? blankMatch : usual && (shape === usual ? "agrees" : "clashes");
    return { text, shape, usual, column, match };
  });
}

/** Whether the cells are names, and one of them stands over dates or numbers. */
export function heads(shapes: Shapes, cells: readonly string[]): boolean {
  const compared = compare(shapes, cells);
  return (
    !compared.some(({ shape }) => isDatum(shape)) && compared.some(({ match, usual }) => match === "clashes" && isDatum(usual))
  );
}

/** A total has amounts as every row does, but no date, code or leading number of its own. */
const isKey = ({ match, shape }: Cell, position: number): boolean => match === "agrees" && (shape !== "number" || position === 0);

/** Where the table has more rows than the sample, its sum is estimated. */
function addsUp({ text, column: { sum } }: Cell, sampled: number, rows: number): boolean {
  if (sampled < 2 || (Number.isInteger(sum) && Math.abs(sum) <= LARGEST_CHANCE_SUM)) return false;
  const ratio = amountOf(text) / ((sum * rows) / sampled);
  return rows > sampled ? ratio > 0.5 && ratio < 2 : Math.abs(ratio - 1) < 1e-9;
}

/** Whether a row is no part of a table of about so many rows. One odd cell is only a bad cell, so it takes two signs. */
export function breaks(shapes: Shapes, cells: readonly string[], rows = shapes.rows): boolean {
  const compared = compare(shapes, cells);
  if (compared.some(isKey)) return false;
  const count = (holds: (cell: Cell) => boolean): number => compared.filter(holds).length;
  const texts = count(({ shape }) => isText(shape));
  const clashes = count(({ match }) => match === "clashes");
  const gaps = count(({ match }) => match === "gap");
  const sums = count((cell) => cell.match === "agrees" && addsUp(cell, shapes.rows, rows));
  const isOnlySums = sums > 0 && sums === count(({ shape }) => shape === "number") && texts <= 1;
  const signs = [
    clashes > 0,
    clashes > 1 && shapes.rows > 2,
    gaps > 0,
    gaps > 1 && shapes.rows >= MANY_ROWS && texts <= 1,
    sums > 0,
    isOnlySums && shapes.rows > 2,
    // Only amounts, beside a label or a gap where the date should be.
    compared.some(({ usual, match }) => usual === "date" && match !== undefined) &&
      compared.every(({ usual, shape }) => usual === "date" || !isText(shape)),
    // Small print.
    count(({ shape }) => shape !== "blank") === 1 && compared.some(({ shape }) => shape === "prose"),
  ];
  return signs.filter(Boolean).length >= 2;
}

/** Whether a row is surely one of the table's. Many rows neither fit nor break the shapes. */
export function fits(shapes: Shapes, cells: readonly string[]): boolean {
  const compared = compare(shapes, cells);
  if (compared.some(({ match }) => match === "gap" || match === "clashes")) return false;
  const hasAmount = compared.some(({ match }) => match === "agrees");
  return compared.some(isKey) || (hasAmount && compared.filter(({ shape }) => isText(shape)).length > 1);
}
