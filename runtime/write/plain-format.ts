import type { OutputColumn } from "../contracts/output.js";
import type { OutputSettings } from "../options/settle.js";

// These string forms define what is written. The SIMD writer takes the rows that it can, and leaves the rest to them.

/** What a spreadsheet may take for a formula: it starts like one, and is not a plain number. */
const FORMULA = /^(?![+-](\d+([.,]\d+)*|[.,]\d+)(e[+-]?\d+)?$)[=+\-@\t\r]/i;

/** A cell may also end in the first part of a long delimiter. */
export const needsQuotes = (text: string, { delimiter, quote }: OutputSettings): boolean =>
  /[\r\n]/.test(text) || (text + delimiter).indexOf(delimiter) < text.length || (quote !== "" && text.includes(quote));

export const formatCsv = (cells: readonly string[], settings: OutputSettings, quotesLoneEmpty: boolean): string => {
  const { quote, escape: escapeMark = quote } = settings;
  const quotesAll = settings.quoting === "all" || (quotesLoneEmpty && cells.length === 1 && !cells[0]);
  return cells
    .map((cell) => {
      const text = settings.escapeFormulas && FORMULA.test(cell) ? `'${cell}` : cell;
      if (!quote || !(quotesAll || needsQuotes(text, settings))) return text;
      const guarded = escapeMark === quote ? text : text.split(escapeMark).join(escapeMark + escapeMark);
      return quote + guarded.split(quote).join(escapeMark + quote) + quote;
    })
    .join(settings.delimiter);
};

export const jsonKey = ({ name }: OutputColumn, position: number): string => `${position ? "," : "{"}${JSON.stringify(name)}:`;

export function formatJson(cells: readonly string[], columns: readonly OutputColumn[]): string {
  if (columns.length === 0) return "{}";
  const members = columns.map((column, position) => {
    const text = cells[position]!;
    return jsonKey(column, position) + (column.type ? column.type.literal(text) : JSON.stringify(text));
  });
  return `${members.join("")}}`;
}
