// What cells and rows look like, for telling headers, data and totals apart.

export type Shape = "date" | "decimal" | "count";

const DATE =
  /^(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/. ](\d\d?|\p{L}{3,9})[-/. ](\d\d|\d{4})|\p{L}{3,9} \d\d?, \d{4})([T ]\d\d?:.*)?$/u;
const NUMBER = /^[-+(]?\p{Sc}? ?-?\d[\d.,'\s]*[-)%]? ?\p{Sc}?$/u;
const TOTAL_WORDS = `total,totals,totale,totaal,totalt,total g[ée]n[ée]ral,sum,summe,somme,suma,summa,closing balance,ending balance
endsaldo,gesamt,gesamtsumme,gesamtbetrag,insgesamt,i alt,yhteensä,razem,celkem,összesen,toplam,итого,всего,合計,合计,总计,총계,합계`;
const TOTAL = /* @__PURE__ */ new RegExp(`^((grand|sub) ?)?(${TOTAL_WORDS.replace(/[,\n]/g, "|")})\\s*:?$`, "i");
const LONGEST_TOTAL_WORD = 20;

export const isFilled = (cell: string): boolean => cell.trim() !== "";

export function shapeOf(cell = ""): Shape | undefined {
  const text = cell.trim();
  if (DATE.test(text)) return "date";
  if (!NUMBER.test(text)) return undefined;
  return /[.,]\d/.test(text) ? "decimal" : "count";
}

/** The positions at which the row has a date or a number, and most of the rows below have one too. */
export function positionsLikeData(cells: readonly string[], below: readonly (readonly string[])[]): number[] {
  const kindOf = (cell: string | undefined): string | undefined => shapeOf(cell)?.replace("count", "decimal");
  return [...cells.keys()].filter((position) => {
    const kind = kindOf(cells[position]);
    const filled = below.map((row) => row[position] ?? "").filter(isFilled);
    return kind !== undefined && 2 * filled.filter((cell) => kindOf(cell) === kind).length > filled.length;
  });
}

/** Whether the cells are names, and one of them stands over dates or numbers. */
export function headsData(cells: readonly string[], below: readonly (readonly string[])[]): boolean {
  return cells.every((cell) => shapeOf(cell) === undefined) && below.length > 0 && positionsLikeData(below[0]!, below).length > 0;
}

export function isTotalWord(cell: string): boolean {
  return cell.length <= LONGEST_TOTAL_WORD && TOTAL.test(cell.trim());
}

/** A word for "total", and then only numbers, of which one may have its currency beside it. */
export function looksLikeTotal(cells: readonly string[]): boolean {
  if (!isTotalWord(cells.find(isFilled) ?? "")) return false;
  const others = cells.filter(isFilled).slice(1);
  const amounts = others.map((cell) => cell.replace(/^\s*[A-Z]{3}\b|\b[A-Z]{3}\s*$/, "")).filter(isFilled);
  return amounts.length > 0 && amounts.every((cell) => NUMBER.test(cell.trim()) && shapeOf(cell) !== "date");
}
