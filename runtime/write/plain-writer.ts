import { isUnicode } from "../base/code-pages.js";
import type { Style } from "../contracts/formats.js";
import type { CheckRecord, OutputColumn } from "../contracts/output.js";
import type { Header } from "../contracts/rows.js";
import { unencodableValue, unquotableValue } from "../faults/catalogue/cells.js";
import { unencodableMark } from "../faults/catalogue/options.js";
import { failure } from "../faults/error.js";
import type { Fault } from "../faults/fault.js";
import type { Heap } from "../memory/heap.js";
import { toText } from "../memory/text.js";
import { findUnencodable } from "./encodings.js";
import { formatCsv, formatJson, type JsonShape, jsonShape, needsQuotes } from "./plain-format.js";
import { type ColumnQuoting, quotingByColumn } from "./quoting.js";
import { cellOf, membersOf, recordTexts } from "./records.js";

/** Gives a group's CSV or JSON as strings. The text must fit the encoding, but it is not yet in it. */
export class PlainWriter {
  /** A header row counts too. */
  hasRows!: boolean;
  /** None for CSV. */
  shape: JsonShape | undefined;
  /** None if all columns are quoted alike. */
  quoting: readonly ColumnQuoting[] | undefined;
  private readonly heap: Heap;
  private readonly style: Style;
  private columns: readonly OutputColumn[] = [];
  private hasBegun!: boolean;

  constructor(heap: Heap, style: Style) {
    const mark = findUnencodable(style.delimiter + style.quote + (style.escape ?? ""), style);
    if (mark) throw failure(unencodableMark(mark, style.encoding));
    this.heap = heap;
    this.style = style;
    this.restart();
  }

  restart(): void {
    this.hasBegun = this.style.goesOn;
    this.hasRows = this.style.goesOn;
  }

  bind(columns: readonly OutputColumn[], header: Header): CheckRecord[] {
    const { format, quote, encoding } = this.style;
    this.columns = columns;
    this.shape = format === "csv" ? undefined : jsonShape(membersOf(columns, this.style.nests, header), columns);
    this.quoting = quotingByColumn(this.heap, columns, this.style);
    const writesNames = this.style.header || format !== "csv";
    for (const name of writesNames ? this.names() : []) {
      const fault = this.findFault(name);
      if (fault) throw failure(fault, { input: header.input, line: header.line, column: name });
    }
    const takesAnyText = isUnicode(encoding) && (format !== "csv" || quote !== "");
    return takesAnyText ? [] : [(record) => this.check(record)];
  }

  /** What comes before the first row. Later inputs get nothing. */
  opening(): string {
    const { format, bom, encoding, header } = this.style;
    if (this.hasBegun) return "";
    this.hasBegun = true;
    const mark = bom && isUnicode(encoding) ? "\ufeff" : "";
    if (format === "json") return `${mark}[`;
    return format === "csv" && header ? mark + this.asRow(this.csvHeader()) : mark;
  }

  row(record: number): string {
    const { heap, shape } = this;
    return this.asRow(shape ? formatJson(heap, record, shape) : this.csvRow(recordTexts(heap, record, this.columns)));
  }

  closing(): string {
    const { format, lineEnd, finalNewline } = this.style;
    return format === "json" ? `${this.hasRows ? lineEnd : ""}]${finalNewline ? lineEnd : ""}` : "";
  }

  private names(): string[] {
    const labels = new Map(this.shape ? [] : Object.entries(this.style.labels ?? {}));
    return this.columns.map(({ name }) => labels.get(name) ?? name);
  }

  private csvHeader(): string {
    const { style } = this;
    const wantsQuotes = this.quoting?.map((rule) => style.quoting === "text" || rule !== "needed");
    return formatCsv(this.names(), style, style.quotesLoneEmpty, wantsQuotes);
  }

  private csvRow(cells: readonly string[]): string {
    const wantsQuotes = this.quoting?.map(
      (rule, position) => rule === "always" || (rule === "unlessNull" && cells[position]!.trim() !== ""),
    );
    return formatCsv(cells, this.style, this.style.quotesLoneEmpty, wantsQuotes);
  }

  private asRow(text: string): string {
    const { style } = this;
    const beforeFirst = style.format === "json" ? style.lineEnd : "";
    const before = this.hasRows ? style.before : beforeFirst;
    this.hasRows = true;

    return before + text + style.after;
  }

  private check(record: number): void {
    for (const { name, source } of this.columns) {
      const fault = this.findFault(toText(this.heap, cellOf(this.heap, record, source)));
      if (fault) throw fault.at({ column: name });
    }
  }

  private findFault(text: string): Fault | undefined {
    const { style } = this;
    const character = findUnencodable(text, style);
    if (character) return unencodableValue(text, character, style.encoding);
    return style.format === "csv" && style.quote === "" && needsQuotes(text, style) ? unquotableValue(text) : undefined;
  }
}
