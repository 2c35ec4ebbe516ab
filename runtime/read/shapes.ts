// A table's columns have shapes, and a row that breaks them is no part of it. That is how titles, headers and footers are told.

/** A code is one word with a digit in it, such as `A-17`. Prose has several words, or a label's colon. */
export type Shape = "blank" | "date" | "number" | "code" | "word" | "prose";

/** No date, number or code is longer, so no pattern is tried on more. */
const LONGEST_DATUM = 48;
/** A row is judged by so many of its first cells. */
export const JUDGED_COLUMNS = 32;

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
  return /:( |$)| .* /.test(text) ? "prose" : "word";
}

/** Dates and numbers, which names seldom are. */
export const isDatum = (shape: Shape | undefined): boolean => shape === "date" || shape === "number";
export const isText = (shape: Shape): boolean => shape === "word" || shape === "prose";

/** A number's value, whatever its format. A last mark before three digits is taken for grouping. */
export function amountOf(cell: string): number {
  const decimals = /[.,](\d+)\D*$/.exec(cell)?.[1]?.length ?? 0;
  return (Number(cell.replace(/\D/g, "")) / 10 ** (decimals === 3 ? 0 : decimals)) * (/[-(]/.test(cell) ? -1 : 1);
}

interface Column {
  /** How many cells have each shape. */
  readonly counts: Record<Shape, number>;
  /** Of its numbers. */
  sum: number;
  largest: number;
}

/** What the rows of a sample have in each column. It is plain data, so that threads can hand it on. */
export interface Shapes {
  rows: number;
  readonly columns: Column[];
}

export function learn(shapes: Shapes, cells: readonly string[]): void {
  shapes.rows++;
  for (const [position, cell] of cells.slice(0, JUDGED_COLUMNS).entries()) {
    shapes.columns[position] ??= { counts: { blank: 0, date: 0, number: 0, code: 0, word: 0, prose: 0 }, sum: 0, largest: 0 };
    const column = shapes.columns[position];
    const shape = shapeOf(cell);
    column.counts[shape]++;
    const amount = shape === "number" ? amountOf(cell) : 0;
    column.sum += amount;
    column.largest = Math.max(column.largest, Math.abs(amount));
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
export interface Cell {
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
    const isExpected = 4 * filledCount(column) > 3 * rows;
    const ifBlank = isExpected ? "gap" : undefined;
    const ifFilled = usual === undefined ? undefined : shape === usual ? "agrees" : "clashes";
    const match = shape === "blank" ? ifBlank : ifFilled;
    return { text, shape, usual, column, match };
  });
}
