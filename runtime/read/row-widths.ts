import type { ReadContext } from "../contracts/formats.js";
import { type Header, NO_FLAGS } from "../contracts/rows.js";
import { longRow, shortRow } from "../faults/catalogue/reading.js";
import type { Advice, Fault } from "../faults/fault.js";
import type { Value } from "../memory/heap.js";
import { isBlank, toText } from "../memory/text.js";
import type { Findings } from "./findings.js";
import { isFilled } from "./shapes.js";
import type { TableWatch } from "./table-watch.js";

/** Deals with the rows that have fewer or more cells than their header. */
export class RowWidths {
  /** How many extra empty cells the first data row has, once that is known. */
  spareCells: number | undefined;
  /** If the first rows are all wider than the header: the ways to read every cell. */
  widening: readonly Advice[] | undefined;
  private readonly context: ReadContext;
  private readonly findings: Findings;
  private names: readonly string[] = [];
  /** The width up to the last column with a name. */
  private namedWidth = 0;
  private isText = true;

  constructor(context: ReadContext, findings: Findings) {
    this.context = context;
    this.findings = findings;
  }

  begin({ names, dialect }: Header): void {
    this.isText = dialect !== undefined;
    this.names = names;
    this.namedWidth = names.map(isFilled).lastIndexOf(true) + 1;
    if (!this.context.settings.allowsSpareCells) this.spareCells = 0;
  }

  learnFrom(row: Value, count: number): void {
    const width = this.names.length;
    this.spareCells ??= this.filledCount(row, count) === width ? count - width : 0;
  }

  /** What it means that a row lacks cells: a fault, or else one warning for the whole input. */
  lackFault(describe: (isRefused: boolean) => Fault, column: string | undefined, line: number): Fault | undefined {
    if (this.context.settings.shortRows === "error") return describe(true).at({ column });
    this.findings.tellOnce("shortRow", () => describe(false).at({ line, column }));
    return undefined;
  }

  passShort(row: Value, count: number, line: number, fault: Fault | undefined): void {
    const { heap, sink, settings } = this.context;
    const { names } = this;
    const width = names.length;
    // Some programs end the header with a delimiter, and no other row.
    const lacksNothing = settings.shortRows === "pad" && this.namedWidth <= count;
    const wrong =
      fault ?? (lacksNothing ? undefined : this.lackFault((isRefused) => shortRow(count, width, isRefused), names[count], line));
    const padded = heap.spans(width);
    heap.words.copyWithin(padded, row, row + 2 * count).fill(0, padded + 2 * count, padded + 2 * width);
    if (wrong) sink.malformed(padded, count, line, wrong);
    else sink.row(padded, line, NO_FLAGS);
  }

  longFault(row: Value, count: number, line: number, watch: TableWatch | undefined): Fault | undefined {
    const { heap, settings } = this.context;
    const width = this.names.length;
    const filled = this.filledCount(row, count);
    if (settings.longRows === "truncate" && filled > width) this.findings.countCutRow(line);
    if (settings.longRows === "truncate" || (filled === width && count - width <= this.spareCells!)) return undefined;
    const advice = watch?.adviseOnLongRow(row, count, line) ?? [];
    const lastCell = toText(heap, row + 2 * Math.max(width, filled - 1));
    const instead = advice.length > 0 ? advice : (this.widening ?? (this.isText && filled >= 2 * width ? [] : undefined));
    return longRow(count, width, lastCell, instead, this.isText);
  }

  /** The row's cells, less the blank ones past the header's width. */
  private filledCount(row: Value, count: number): number {
    let filled = count;
    while (filled > this.names.length && isBlank(this.context.heap, row + 2 * (filled - 1))) filled--;
    return filled;
  }
}
