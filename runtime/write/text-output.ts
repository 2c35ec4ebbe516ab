import type { OutputColumn } from "../bind/binder.js";
import { badOption, errorAt, Fault, show } from "../errors.js";
import type { Heap } from "../memory/heap.js";
import type { OutputSettings } from "../options.js";
import { findUnencodable } from "./encodings.js";
import { namesOf, type Output, recordTexts, refuseRepeats } from "./output.js";
import { formatCsv, formatJson, needsQuotes } from "./plain-format.js";

/** The bytes are good only during the call. */
export type ByteSink = (bytes: Uint8Array) => void;

export interface Style extends OutputSettings {
  readonly quotesLoneEmpty: boolean;
  /** Its rows follow those of another output, which began the file. */
  readonly goesOn: boolean;
  readonly lineEnd: string;
  /** The text around every row but the first. */
  readonly before: string;
  readonly after: string;
}

/** Writes a group as CSV or JSON, from strings. The text must fit the encoding, but it is not yet in it. */
export const textOutput = (heap: Heap, style: Style, add: (text: string) => void): Output => {
  const { format, quote, lineEnd } = style;
  const isCsv = format === "csv";
  const isList = format === "json";
  const isWestern = style.encoding === "windows-1252";
  const cannotQuote = isCsv && !quote;
  const mark = findUnencodable(style.delimiter + quote + (style.escape ?? ""), style);
  if (mark) throw badOption(`windows-1252 has no ${show(mark)}, which is in the delimiter, quote or escape`);
  let columns: readonly OutputColumn[];
  let hasBegun = style.goesOn;
  let hasRows = style.goesOn;

  const findFault = (text: string, column: string): Fault | undefined => {
    const character = findUnencodable(text, style);
    const cause = character
      ? `windows-1252 has no ${show(character)}, which is in ${show(text)}; use --out-encoding utf-8`
      : cannotQuote && needsQuotes(text, style) && `${show(text)} needs quotes, but --out-quote is none`;
    return cause ? new Fault("unwritable-value", cause, { column }, text) : undefined;
  };

  const check = (record: number): void =>
    recordTexts(heap, record, columns).forEach((text, position) => {
      const fault = findFault(text, columns[position]!.name);
      if (fault) throw fault;
    });

  const formatRow = (cells: readonly string[]): string => {
    const before = hasRows ? style.before : isList ? lineEnd : "";
    hasRows = true;
    return before + (isCsv ? formatCsv(cells, style, style.quotesLoneEmpty) : formatJson(cells, columns)) + style.after;
  };

  return {
    bind(layout, header) {
      columns = layout;
      if (!isCsv) refuseRepeats(columns, header);
      for (const name of style.header || !isCsv ? namesOf(columns) : []) {
        const fault = findFault(name, name);
        if (fault) throw errorAt(fault, header.input, header.line);
      }
      return isWestern || cannotQuote ? [check] : [];
    },
    begin() {
      if (!hasBegun)
        add((style.bom && !isWestern ? "\ufeff" : "") + (isList ? "[" : isCsv && style.header ? formatRow(namesOf(columns)) : ""));
      hasBegun = true;
    },
    write(firstRecord, end, recordSize) {
      let text = "";
      for (let record = firstRecord; record < end; record += recordSize) text += formatRow(recordTexts(heap, record, columns));
      add(text);
    },
    finish() {
      if (isList) add(`${hasRows ? lineEnd : ""}]${style.finalNewline ? lineEnd : ""}`);
    },
  };
};
