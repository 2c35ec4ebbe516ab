import { rowTooLarge } from "../faults/catalogue/reading.js";
import { doubtfulResult, workbookTooLarge } from "../faults/catalogue/workbooks.js";
import { failure } from "../faults/error.js";
import type { Heap, Value } from "../memory/heap.js";
import type { InputSettings } from "../options/settle.js";
import type { CellFault } from "../read/cell-faults.js";
import { ByteList } from "./byte-list.js";
import { StoredCell, type StoredType, wholeNumberAt } from "./cells.js";
import { readPart } from "./parts.js";
import type { Readings } from "./reading.js";
import { holdsText } from "./strings.js";
import { NOT_USUAL, readUsualCell } from "./usual-cell.js";
import type { Workbook } from "./workbook.js";
import { type Name, namesFor, type Xml, type XmlListener } from "./xml.js";

const Names = /* @__PURE__ */ namesFor("worksheet", "sheetData", "row", "c", "v", "f", "is", "r", "s", "t");
/** How many elements are around each of these. */
const Depth = { row: 2, cell: 3, value: 4 } as const;
const Types = /* @__PURE__ */ namesFor("n", "s", "str", "inlineStr", "b", "e", "d");
const TYPES = /* @__PURE__ */ new Map<Name | undefined, StoredType>([
  [Types.n, "number"],
  [Types.s, "shared"],
  [Types.str, "text"],
  [Types.inlineStr, "text"],
  [Types.b, "boolean"],
  [Types.e, "error"],
  [Types.d, "date"],
]);
const [BEFORE_A, CAPITAL_Z] = [0x40, 0x5a];
/** Excel's last column is XFD. Its last row is 1,048,576, but LibreOffice can go on to 16 times that. */
const MOST_COLUMNS = 16384;
const MOST_ROWS = 2 ** 24;
/** It ends a file that unpacks to no end, as a sheet's size has no limit. */
const MOST_BYTES_WITHOUT_ROW = 1 << 28;
/** A batch's rows lie in the heap, and each is as wide as the header. */
const ROWS_PER_FLUSH = 128;
const BYTES_PER_FLUSH = 1 << 20;

/** Takes the rows that have a value, up to their last cell with one. */
export interface SheetSink {
  readonly isDone: boolean;
  take(row: Value, count: number, line: number, faults: readonly CellFault[] | undefined): void;
  flush(): void;
}

export interface SheetRequest {
  readonly book: Workbook;
  readonly path: string;
  readonly heap: Heap;
  readonly settings: InputSettings;
  readonly sink: SheetSink;
}

/** Makes rows in the heap of a sheet's XML. */
export class SheetReader implements XmlListener {
  isDone = false;
  /** The number of the last row that has begun. */
  line = 0;
  private readonly request: SheetRequest;
  private readonly cell: StoredCell;
  /** What the open cell stores. */
  private readonly value = new ByteList();
  private hasValue = false;
  private xml!: Xml;
  private isInData = false;
  private hasData = false;
  /** The open row's texts, where each of its cells ends in them, and what else is known of its cells. */
  private readonly texts = new ByteList();
  private readonly ends = new Int32Array(MOST_COLUMNS);
  private count = 0;
  private readonly fractions: number[] = [];
  private faults: CellFault[] | undefined;
  private position = -1;
  private readonly unflushed = { rows: 0, bytes: 0 };
  private bytesWithoutRow = 0;

  constructor(request: SheetRequest) {
    this.request = request;
    this.cell = new StoredCell(request.book, request.settings.nullValues);
  }

  *read(): Readings {
    const { book, path } = this.request;
    const afterPiece = (length: number): void => {
      this.bytesWithoutRow += length;
      if (this.bytesWithoutRow > MOST_BYTES_WITHOUT_ROW)
        throw failure(workbookTooLarge("a stretch of the sheet that has no value", MOST_BYTES_WITHOUT_ROW));
      this.checkSize();
      this.flush();
    };
    yield* readPart(book.zip, { path, listener: this, mostBytes: Number.POSITIVE_INFINITY, afterPiece });
    if (!this.hasData) this.xml.fail("is no sheet");
  }

  readAhead(xml: Xml, start: number): number {
    if (xml.depth !== Depth.cell || !this.isInData) return start;
    const { bytes, view } = xml;
    for (let at = start; ; ) {
      const next = readUsualCell(bytes, view, at, this.cell);
      if (next === NOT_USUAL) return at;
      this.addCell();
      at = next;
    }
  }

  open(name: Name, xml: Xml): void {
    const { depth } = xml;
    if (!this.isInData) {
      this.xml = xml;
      if (depth === 1 && name === Names.sheetData) this.isInData = this.hasData = true;
    } else if (depth === Depth.cell && name === Names.c) this.openCell(xml);
    else if (depth === Depth.row) this.openRow(name, xml);
    else if (depth === Depth.value && name === Names.f) this.cell.hasFormula = true;
    else if (depth === Depth.value ? name === Names.v || name === Names.is : holdsText(name, xml)) this.openValue(name, xml);
  }

  close(name: Name): void {
    const { xml } = this;
    xml.textSink = undefined;
    if (!this.isInData) return;
    if (xml.depth === Depth.cell && name === Names.c) this.closeCell();
    else if (xml.depth === Depth.row) this.closeRow();
    else if (xml.depth < Depth.row) this.isInData = false;
  }

  private openRow(name: Name, xml: Xml): void {
    const line = xml.find(Names.r) ? wholeNumberAt(xml.bytes, xml.valueStart, xml.valueEnd) : this.line + 1;
    if (name !== Names.row || !(line > this.line && line <= MOST_ROWS)) xml.fail("has a row that is out of place");
    this.line = line;
    this.position = -1;
  }

  private openCell(xml: Xml): void {
    const position = xml.find(Names.r) ? columnOfReference(xml) : this.position + 1;
    const style = xml.find(Names.s) ? wholeNumberAt(xml.bytes, xml.valueStart, xml.valueEnd) : 0;
    this.cell.begin(position, xml.find(Names.t) ? typeOf(xml) : "number", style);
    this.hasValue = false;
  }

  /** Some programs give a text both ways, and then the later one counts. */
  private openValue(name: Name, xml: Xml): void {
    if (name !== Names.t) this.value.length = 0;
    if (name === Names.is) this.cell.type = "text";
    else xml.textSink = this.value;
    this.hasValue = true;
  }

  private closeCell(): void {
    const { value } = this;
    if (this.hasValue) this.cell.hold(value.bytes, 0, value.length);
    value.length = 0;
    this.addCell();
  }

  private addCell(): void {
    const { cell, texts, ends } = this;
    const { position } = cell;
    if (!(position > this.position && position < MOST_COLUMNS)) this.xml.fail("has a cell that is out of place");
    this.position = position;
    const start = texts.length;
    const fault = cell.addTo(texts);
    if (texts.length === start) return;
    this.checkSize();
    for (let empty = this.count; empty < position; empty++) ends[empty] = start;
    ends[position] = texts.length;
    this.count = position + 1;
    if (cell.isFraction) this.fractions.push(position);
    if (!fault && !cell.mayBeUncalculated) return;
    this.faults ??= [];
    this.faults.push({ position, fault: fault ?? doubtfulResult(), isDoubt: !fault });
  }

  private closeRow(): void {
    const { texts, count, faults, unflushed } = this;
    const { sink } = this.request;
    if (count === 0) return;
    const row = this.storeRow();
    unflushed.bytes += texts.length;
    texts.length = 0;
    this.count = 0;
    this.faults = undefined;
    this.bytesWithoutRow = 0;
    sink.take(row, count, this.line, faults);
    this.isDone = sink.isDone;
    if (++unflushed.rows === ROWS_PER_FLUSH || unflushed.bytes > BYTES_PER_FLUSH) this.flush();
  }

  private storeRow(): Value {
    const { texts, ends, count, fractions } = this;
    const { heap } = this.request;
    const start = heap.reserve(texts.length);
    heap.bytes.set(texts.since(0), start);
    heap.seal(start + texts.length);
    const row = heap.spans(count);
    const { words } = heap;
    for (let position = 0, cellStart = start; position < count; position++) {
      words[row + 2 * position] = cellStart;
      cellStart = start + ends[position]!;
      words[row + 2 * position + 1] = cellStart;
    }
    while (fractions.length > 0) heap.markAsNumber(row + 2 * fractions.pop()!);
    return row;
  }

  private checkSize(): void {
    const { maxRecordSize } = this.request.settings;
    if (this.texts.length + this.value.length > maxRecordSize)
      throw failure(rowTooLarge(maxRecordSize, false), { line: this.line });
  }

  private flush(): void {
    this.request.sink.flush();
    this.unflushed.rows = 0;
    this.unflushed.bytes = 0;
  }
}

/** From the letters of a reference such as `AB7`, counting from 0. */
function columnOfReference({ bytes, valueStart, valueEnd }: Xml): number {
  let column = 0;
  for (let at = valueStart; at < valueEnd && bytes[at]! > BEFORE_A && bytes[at]! <= CAPITAL_Z; at++)
    column = 26 * column + bytes[at]! - BEFORE_A;
  return column - 1;
}

function typeOf(xml: Xml): StoredType {
  return TYPES.get(xml.valueAsName()) ?? xml.fail("has a cell of an unknown type");
}
