import { oncePerKey } from "../../base/once.js";
import { DEFAULT_GROUP } from "../../contracts/columns.js";
import type { ByteSink, OpenWriter, Style } from "../../contracts/formats.js";
import type { CheckRecord, Output, OutputColumn } from "../../contracts/output.js";
import type { RowState } from "../../contracts/row-state.js";
import type { Header } from "../../contracts/rows.js";
import { sheetTooLarge, tooLongForCell, tooManySheetColumns, tooManySheetRows } from "../../faults/catalogue/workbook-output.js";
import { failure } from "../../faults/error.js";
import { byteLength } from "../../memory/heap.js";
import { toText } from "../../memory/text.js";
import { cellOf, recordTexts } from "../records.js";
import { fixedParts, SHEET_END, SHEET_PATH, sheetStart } from "./parts.js";
import { SheetWriter } from "./sheet-writer.js";
import { ZipWriter } from "./zip-writer.js";

const MOST_ROWS = 1_048_576;
const MOST_COLUMNS = 16_384;
/** In UTF-16 units, as Excel counts. */
const LONGEST_TEXT = 32_767;

/** Each file of a split output holds a block. So only the first files get large ones, which pack better. */
const LARGE_BLOCK_BYTES = 1 << 17;
const SMALL_BLOCK_BYTES = 1 << 12;
const FILES_WITH_LARGE_BLOCKS = 128;

/** How many files each of a run's outputs has. Those of one output share their style. */
const filesOfRun = /* @__PURE__ */ oncePerKey((_state: RowState) => new Map<Style, number>());

function nextBlockBytes(state: RowState, style: Style): number {
  const files = filesOfRun(state);
  const earlier = files.get(style) ?? 0;
  files.set(style, earlier + 1);
  return earlier < FILES_WITH_LARGE_BLOCKS ? LARGE_BLOCK_BYTES : SMALL_BLOCK_BYTES;
}

/** Writes a group as a workbook with one sheet. */
class WorkbookOutput implements Output {
  private readonly state: RowState;
  /** None for the default group, which users do not know by a name. */
  private readonly group: string | undefined;
  private readonly style: Style;
  private readonly sink: ByteSink;
  private readonly sheet: SheetWriter;
  private zip: ZipWriter | undefined;
  private columns: readonly OutputColumn[] = [];
  /** Those in the header row, if there is one. */
  private names: readonly string[] = [];
  private input: string | undefined;

  constructor(state: RowState, group: string | undefined, style: Style, sink: ByteSink) {
    this.state = state;
    this.group = group === DEFAULT_GROUP ? undefined : group;
    this.style = style;
    this.sink = sink;
    this.sheet = new SheetWriter(state.heap, nextBlockBytes(state, style), (block) => this.pack(block));
  }

  bind(columns: readonly OutputColumn[], { input, line }: Header): CheckRecord[] {
    if (columns.length > MOST_COLUMNS) throw failure(tooManySheetColumns(this.group, columns.length), { input, line });
    const labels = new Map(Object.entries(this.style.labels ?? {}));
    this.names = this.style.header ? columns.map(({ name }) => labels.get(name) ?? name) : [];
    const tooLong = this.names.find((name) => name.length > LONGEST_TEXT);
    if (tooLong !== undefined) throw failure(tooLongForCell(tooLong), { input, line });
    this.columns = columns;
    this.input = input;
    return [(record) => this.check(record, columns)];
  }

  begin(): void {
    if (this.zip) return;
    const { sheet, names } = this;
    this.zip = new ZipWriter(this.state.host, this.sink, fixedParts(), SHEET_PATH);
    sheet.add(sheetStart(this.columns, names));
    if (names.length === 0) return;
    sheet.beginRow();
    for (const [column, name] of names.entries()) sheet.addName(column, name);
    sheet.endRow();
  }

  write(firstRecord: number, end: number, recordSize: number): void {
    const { sheet, columns, input } = this;
    const { heap } = this.state;
    for (let record = firstRecord; record < end; record += recordSize) {
      // No one row is at fault here, so rejecting would only move all the rest to the rejects.
      if (sheet.row === MOST_ROWS)
        throw failure(tooManySheetRows(this.group, recordTexts(heap, record, columns)[0] ?? ""), { input });
      sheet.beginRow();
      for (let column = 0; column < columns.length; column++) {
        const { source, type } = columns[column]!;
        sheet.addCell(column, cellOf(heap, record, source), type);
      }
      sheet.endRow();
    }
  }

  finish(): void {
    // A source of no records has no header, so nothing has begun yet.
    this.begin();
    this.sheet.add(SHEET_END);
    this.sheet.flush();
    this.zip!.end();
  }

  pending(): Promise<void> | undefined {
    return this.zip?.pending;
  }

  private check(record: number, columns: readonly OutputColumn[]): void {
    const { heap } = this.state;
    for (const { name, source } of columns) {
      const cell = cellOf(heap, record, source);
      if (byteLength(heap, cell) <= LONGEST_TEXT) continue;
      const text = toText(heap, cell);
      if (text.length > LONGEST_TEXT) throw tooLongForCell(text).at({ column: name });
    }
  }

  private pack(block: Uint8Array): void {
    if (!this.zip!.hasRoomFor(block)) throw failure(sheetTooLarge(this.group, this.sheet.row), { input: this.input });
    this.zip!.push(block);
  }
}

/** Writes the outputs that have the format `xlsx` as workbooks. */
export function withWorkbookOutput(write: OpenWriter): OpenWriter {
  return (group, style, sink) =>
    style.format === "xlsx"
      ? { group, open: (_heap, state) => new WorkbookOutput(state, group, style, sink) }
      : write(group, style, sink);
}
