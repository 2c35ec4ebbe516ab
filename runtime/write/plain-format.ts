import type { Tree } from "../base/nesting.js";
import type { OutputColumn } from "../contracts/output.js";
import type { Heap } from "../memory/heap.js";
import { toText } from "../memory/text.js";
import type { OutputSettings } from "../options/settle.js";
import { cellOf } from "./records.js";

// These string forms define what is written. The SIMD writer takes the rows that it can, and leaves the rest to them.

/** What a spreadsheet may take for a formula: it starts like one, also in full-width signs, and is not a plain number. */
const FORMULA = /^(?![+-](\d+([.,]\d+)*|[.,]\d+)(e[+-]?\d+)?$)[=+\-@\t\r\n\0\uff1d\uff0b\uff0d\uff20]/i;
/** A separator with a formula after it, for a spreadsheet that splits lines there. It may drop quotes and line ends before the sign. */
const BEFORE_INNER_FORMULA =
  /([,;\t])(?=["\r\n\0]*[=+\-@\uff1d\uff0b\uff0d\uff20])(?![+-](?:\d+(?:[.,]\d+)*|[.,]\d+)(?:e[+-]?\d+)?(?:\1|$))/gi;
/** A spreadsheet may split a line here, whatever its delimiter is, and find a formula after it. */
const OTHER_DELIMITER = /[;\t]/;

const guardFormulas = (cell: string): string => (FORMULA.test(cell) ? "'" : "") + cell.replace(BEFORE_INNER_FORMULA, "$1'");

/** A cell may also end in the first part of a long delimiter. */
export function needsQuotes(text: string, { delimiter, quote }: OutputSettings): boolean {
  const splits = delimiter.length === 1 ? text.includes(delimiter) : (text + delimiter).indexOf(delimiter) < text.length;
  return splits || /[\r\n]/.test(text) || (quote !== "" && text.includes(quote));
}

/** `wantsQuotes` says of each cell whether it gets quotes that it does not need. */
export const formatCsv = (
  cells: readonly string[],
  settings: OutputSettings,
  quotesLoneEmpty: boolean,
  wantsQuotes?: readonly boolean[],
): string => {
  const { quote, escape: escapeMark = quote } = settings;
  const quotesAll = settings.quoting === "all" || (quotesLoneEmpty && cells.length === 1 && !cells[0]);
  return cells
    .map((cell, position) => {
      const text = settings.escapeFormulas ? guardFormulas(cell) : cell;
      const maySplit = settings.escapeFormulas && OTHER_DELIMITER.test(text);
      if (!quote || !(quotesAll || wantsQuotes?.[position] || maySplit || needsQuotes(text, settings))) return text;
      const guarded = escapeMark === quote ? text : text.split(escapeMark).join(escapeMark + escapeMark);
      return quote + guarded.split(quote).join(escapeMark + quote) + quote;
    })
    .join(settings.delimiter);
};

/** A JSON object as the fixed text before each value, and after the last. */
export interface JsonShape {
  readonly members: readonly { readonly before: string; readonly column: OutputColumn }[];
  readonly closing: string;
}

export function jsonShape(tree: Tree, columns: readonly OutputColumn[]): JsonShape {
  const members: JsonShape["members"][number][] = [];
  let text = "";
  function walk(object: Tree): void {
    text += "{";
    for (const [index, [name, member]] of [...object].entries()) {
      text += `${index > 0 ? "," : ""}${JSON.stringify(name)}:`;
      if (typeof member !== "number") walk(member);
      else {
        members.push({ before: text, column: columns[member]! });
        text = "";
      }
    }
    text += "}";
  }
  walk(tree);
  return { members, closing: text };
}

export function formatJson(heap: Heap, record: number, { members, closing }: JsonShape): string {
  let text = "";
  for (const { before, column } of members) {
    const cell = cellOf(heap, record, column.source);
    text += before + (column.type ? column.type.literal(heap, cell) : JSON.stringify(toText(heap, cell)));
  }
  return text + closing;
}
