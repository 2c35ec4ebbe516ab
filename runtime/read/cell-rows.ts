import { SPACE, TAB } from "../base/bytes.js";
import type { ReadContext } from "../contracts/formats.js";
import { EMPTY_ROW, type Header, NO_FLAGS, REJECTS_OWN_CELLS } from "../contracts/rows.js";
import { headerBelow } from "../faults/catalogue/layout.js";
import { emptyInput, readingRejects } from "../faults/catalogue/reading.js";
import { failure } from "../faults/error.js";
import { together } from "../faults/fault.js";
import { EMPTY, type Heap, type Value } from "../memory/heap.js";
import { isBlank, toText } from "../memory/text.js";
import { forRejectsFile } from "../options/settle.js";
import { unescapeCell } from "./backslashes.js";
import { type CellFault, CellFaults } from "./cell-faults.js";
import { REJECTS_HEADER } from "./encodings/signature.js";
import { unwrapExcelText } from "./excel-text.js";
import { inspectFirstRows } from "./first-rows.js";
import { HeaderWatch } from "./header-watch.js";
import { type KeptCells, keepCells, restoreCells } from "./kept-cells.js";
import { RowGate } from "./row-gate.js";
import type { RowTaker } from "./scanner.js";
import { TableEnd } from "./table-end.js";
import { positionalNames, searchTable } from "./table-search.js";
import { TOP_ROWS, TopCells, type TopRow } from "./top-cells.js";

export type Origin = Pick<Header, "input" | "sheet" | "sheets">;

interface WaitingRow extends TopRow, KeptCells {
  readonly faults: readonly CellFault[] | undefined;
}

function isEmptyRow(heap: Heap, row: Value, count: number): boolean {
  for (let cell = row; cell < row + 2 * count; cell += 2) if (!isBlank(heap, cell)) return false;
  return true;
}

function trimCell({ bytes, words }: Heap, cell: Value): void {
  const isSpace = (at: number): boolean => bytes[at] === SPACE || bytes[at] === TAB;
  while (words[cell]! < words[cell + 1]! && isSpace(words[cell]!)) words[cell]!++;
  while (words[cell]! < words[cell + 1]! && isSpace(words[cell + 1]! - 1)) words[cell + 1]!--;
}

/** Takes rows that come as cells, from a sheet or from arrays. It finds their table as in a file, and leads them through the gate. */
export class CellRows {
  private context: ReadContext;
  private readonly origin: Origin;
  /** A sheet's cells cannot have slipped, so its rows are never short, and long only if that loses a cell. */
  private readonly isGrid: boolean;
  /** The first rows wait here until the table's start is found. */
  private readonly top: WaitingRow[] = [];
  private topRowsWithText = 0;
  private gate: RowGate | undefined;
  private tableEnd: TableEnd | undefined;
  private lastLine: number;
  private ownCells = 0;
  private cellFaults!: CellFaults;

  constructor(context: ReadContext, origin: Origin) {
    this.context = context;
    this.origin = origin;
    this.isGrid = origin.sheet !== undefined;
    this.lastLine = context.settings.skipLines ?? 0;
  }

  get header(): Header | undefined {
    return this.gate?.header;
  }

  /** No row has had text. */
  get isEmpty(): boolean {
    return this.topRowsWithText === 0;
  }

  get isDone(): boolean {
    return this.taker?.isDone === true;
  }

  /** Lines must rise. One that is left out is an empty row. The cells may be changed, and are good until `flush`. */
  take(row: Value, count: number, line: number, faults?: readonly CellFault[]): void {
    const { heap, settings } = this.context;
    if (line <= this.lastLine || count === 0 || this.isDone) return;
    const gap = line - this.lastLine - 1;
    this.lastLine = line;
    if (settings.comment !== undefined && toText(heap, row).startsWith(settings.comment)) return;
    if (settings.trim || settings.backslashEscapes || settings.excelText) this.interpret(row, count);
    if (this.gate) this.pass(row, count, line, gap, faults);
    else {
      this.top.push({ ...keepCells(heap, row, count), line, gap, faults });
      if (!isEmptyRow(heap, row, count) && ++this.topRowsWithText === TOP_ROWS) this.begin();
    }
  }

  /** Ends a batch, and recycles the heap. */
  flush(): void {
    this.taker?.endBatch();
    this.context.sink.flush();
  }

  /** The rows are at their end, or no more are wanted. */
  end(): void {
    if (!this.gate) this.begin();
    this.flush();
    this.tableEnd?.finish();
    this.gate!.finish();
  }

  /** For when the rest cannot be read: an error of the rows so far comes first. */
  throwDeferred(): void {
    this.gate?.throwDeferred();
  }

  private get taker(): RowTaker | undefined {
    return this.tableEnd ?? this.gate;
  }

  private interpret(row: Value, count: number): void {
    const { heap, settings } = this.context;
    for (let cell = row; cell < row + 2 * count; cell += 2) {
      if (settings.trim) trimCell(heap, cell);
      if (settings.backslashEscapes) unescapeCell(heap, cell);
      if (settings.excelText) unwrapExcelText(heap, cell);
    }
  }

  private begin(): void {
    const { top, isGrid, origin } = this;
    const { heap, expected, warn } = this.context;
    const { input } = origin;
    const lines = new TopCells(top, isGrid);
    const first = lines.candidate(0);
    if (!first) throw failure(emptyInput(this.context.settings.skipLines ?? 0), { input });
    const isRejectsFile = REJECTS_HEADER.test(first.cells.join(","));
    if (isRejectsFile) {
      this.context = { ...this.context, settings: forRejectsFile(this.context.settings) };
      this.ownCells = REJECTS_OWN_CELLS;
    }
    const { settings } = this.context;
    const found = isRejectsFile ? { line: first, note: readingRejects(), rival: undefined } : searchTable([lines], this.context);
    const { offset: line, cells } = found.line;
    if (found.rival)
      throw failure(headerBelow(found.rival.offset, line, found.rival.cells.length > cells.length), {
        input,
        line: found.rival.offset,
      });
    if (found.note) warn(found.note.at({ input, line }));

    const names = settings.header ? cells.slice(this.ownCells) : positionalNames(settings, cells.length);
    const header: Header = { ...origin, line, lastLine: settings.header ? line : undefined, names, isRejectsFile };
    this.cellFaults = new CellFaults(this.context, header);
    const badName = top
      .find((row) => row.line === header.lastLine)
      ?.faults?.find(({ position, isDoubt }) => !isDoubt && this.cellFaults.reads(position));
    if (badName && !settings.nullValues?.includes(badName.fault.value!)) throw failure(badName.fault, { input, line });
    const rows = top.splice(0).filter((row) => row.line >= line + Number(settings.header));
    this.gate = new RowGate(this.context, HeaderWatch);
    if (settings.stopAt !== undefined || settings.skipFooter) this.tableEnd = new TableEnd(this.context, this.gate);
    this.gate.begin(header);
    if (settings.watchesTable && !this.isDone) {
      const firstRows = inspectFirstRows(new TopCells(rows, isGrid), header, expected);
      if (firstRows.doubt) warn(firstRows.doubt.at({ input }));
      this.gate.heed(firstRows);
    }
    for (const row of rows)
      this.pass(restoreCells(heap, row), row.texts.length, row.line, row.line === line ? 0 : row.gap, row.faults);
  }

  private pass(given: Value, givenCount: number, line: number, gap: number, faults: readonly CellFault[] | undefined): void {
    const { heap } = this.context;
    const taker = this.taker!;
    if (gap > 0) this.passGap(line - gap, line);
    if (taker.isDone) return;
    const ownCells = Math.min(this.ownCells, givenCount - 1);
    const count = this.widthFor(givenCount - ownCells);
    const row = this.padded(given + 2 * ownCells, givenCount - ownCells, count);
    const isEmpty = !faults && isEmptyRow(heap, row, count);
    const own = faults?.map((some) => ({ ...some, position: some.position - ownCells }));
    taker.take(
      row,
      count,
      line,
      isEmpty ? EMPTY_ROW : NO_FLAGS,
      isEmpty ? undefined : together(this.cellFaults.of(row, count, line, own)),
    );
  }

  private passGap(from: number, to: number): void {
    const taker = this.taker!;
    const count = this.widthFor(1);
    const row = this.padded(EMPTY, 0, count);
    for (let line = from; line < to && !taker.isDone; line++) taker.take(row, count, line, EMPTY_ROW, undefined);
  }

  private widthFor(count: number): number {
    const { names, lastLine } = this.header!;
    if (!this.isGrid) return count;
    return count > names.length && (lastLine === undefined || this.cellFaults.reads(names.length)) ? count : names.length;
  }

  private padded(row: Value, count: number, width: number): Value {
    if (count >= width) return row;
    const { heap } = this.context;
    const padded = heap.spans(width);
    heap.words.copyWithin(padded, row, row + 2 * count).fill(0, padded + 2 * count, padded + 2 * width);
    return padded;
  }
}
