import type { OutputColumn } from "../bind/binder.js";
import type { OutputSettings } from "../options.js";

// These string forms define what is written. The SIMD writer takes the rows that it can, and leaves the rest to them.

const FORMULA = /^[=+\-@\t\r]/;
const PLAIN_NUMBER = /^[+-](\d+([.,]\d+)*|[.,]\d+)(e[+-]?\d+)?$/i;

export function needsQuotes(text: string, { delimiter, quote }: OutputSettings): boolean {
  // A cell may also end in the first part of a long delimiter.
  return /[\r\n]/.test(text) || (text + delimiter).indexOf(delimiter) < text.length || (quote !== "" && text.includes(quote));
}

export function formatCsv(cells: readonly string[], settings: OutputSettings, quotesLoneEmpty: boolean): string {
  const { delimiter, quote, escape: escapeMark = quote, escapeFormulas } = settings;
  const quotesAll = settings.quoting === "all" || (quotesLoneEmpty && cells.length === 1 && cells[0] === "");
  const format = (cell: string): string => {
    const text = escapeFormulas && FORMULA.test(cell) && !PLAIN_NUMBER.test(cell) ? `'${cell}` : cell;
    if (quote === "" || !(quotesAll || needsQuotes(text, settings))) return text;
    const guarded = escapeMark === quote ? text : text.split(escapeMark).join(escapeMark + escapeMark);
    return quote + guarded.split(quote).join(escapeMark + quote) + quote;
  };
  return cells.map(format).join(delimiter);
}

export function jsonKey({ name }: OutputColumn, position: number): string {
  return `${position === 0 ? "{" : ","}${JSON.stringify(name)}:`;
}

export function formatJson(cells: readonly string[], columns: readonly OutputColumn[]): string {
  const members = columns.map((column, position) => {
    const text = cells[position]!;
    const literal =
      column.type === "string"
        ? JSON.stringify(text)
        : text.trim() === ""
          ? "null"
          : column.type === "number"
            ? text.replace(column.point, ".")
            : text;
    return jsonKey(column, position) + literal;
  });
  return `${members.join("") || "{"}}`;
}
