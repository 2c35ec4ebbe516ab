import { ENCODER, isDigit, NO_BYTES, SPACE } from "../../base/bytes.js";
import type { ByteSink } from "../../contracts/formats.js";
import { type CellType, SimdForm } from "../../contracts/output.js";
import type { Heap, Value } from "../../memory/heap.js";
import { isBlank, toText } from "../../memory/text.js";
import { CellStyle } from "./parts.js";
import {
  booleanCell,
  dateCell,
  MOST_DIGITS,
  numberCell,
  numberStyle,
  TEXT_END,
  textCell,
  textStart,
  VALUE_END,
  valueStart,
} from "./plain-cells.js";

const AMPERSAND = 0x26;
const COMMA = 0x2c;
const MINUS = 0x2d;
const POINT = 0x2e;
const LESS = 0x3c;
const GREATER = 0x3e;
const UNDERSCORE = 0x5f;
const SMALL_X = 0x78;
/** U+FFFE and U+FFFF begin with these two bytes. */
const LAST_UNITS_FIRST = 0xef;
const LAST_UNITS_SECOND = 0xbf;

/** More than the tags around any one value. */
const MARKUP_BYTES = 128;

/** A, B and so on to Z, and then AA. */
function columnLetters(index: number): string {
  return (index < 26 ? "" : columnLetters(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));
}

/** Nothing if the cell must be text. */
function typedCell(heap: Heap, cell: Value, type: CellType): string | undefined {
  if (type.kind === "number") return numberCell(type.literal(heap, cell));
  return (type.kind === "date" ? dateCell : booleanCell)(toText(heap, cell));
}

/** Makes a sheet's XML, and passes it on in blocks. Where one ends depends only on the cells, and never on how they arrived. */
export class SheetWriter {
  /** The number of the row that was begun last. */
  row = 0;
  private readonly heap: Heap;
  private readonly blockBytes: number;
  private readonly sink: ByteSink;
  private readonly textStart = textStart(CellStyle.text, false);
  private readonly letters: string[] = [];
  /** How the references in this row end. */
  private rowMark = "";
  private bytes = NO_BYTES;
  private length = 0;

  constructor(heap: Heap, blockBytes: number, sink: ByteSink) {
    this.heap = heap;
    this.blockBytes = blockBytes;
    this.sink = sink;
  }

  add(xml: string): void {
    this.reserve(3 * xml.length);
    this.length += ENCODER.encodeInto(xml, this.bytes.subarray(this.length)).written;
  }

  beginRow(): void {
    this.rowMark = `${++this.row}"`;
    this.reserve(MARKUP_BYTES);
    this.ascii('<row r="');
    this.ascii(this.rowMark);
    this.ascii(">");
  }

  endRow(): void {
    this.reserve(MARKUP_BYTES);
    this.ascii("</row>");
  }

  addName(column: number, name: string): void {
    if (name === "") return;
    this.beginCell(column, 0);
    this.add(textCell(name, CellStyle.header));
  }

  addCell(column: number, cell: Value, type: CellType | undefined): void {
    const { heap } = this;
    const start = heap.words[cell]!;
    const end = heap.words[cell + 1]!;
    if (start === end || (type?.kind && isBlank(heap, cell))) return;
    this.beginCell(column, end - start);
    if (type?.kind) {
      const hasPlainMarks = type.kind === "number" && type.simdForm === SimdForm.literal;
      if (hasPlainMarks && this.copyNumber(start, end)) return;
      const xml = typedCell(heap, cell, type);
      if (xml === undefined) this.addText(cell);
      else this.ascii(xml);
    } else this.addText(cell);
  }

  flush(): void {
    if (this.length > 0) this.sink(this.bytes.subarray(0, this.length));
    this.length = 0;
    // The room that a long cell took is not kept, as there may be thousands of sheets.
    if (this.bytes.length > 4 * this.blockBytes) this.bytes = NO_BYTES;
  }

  private beginCell(column: number, valueBytes: number): void {
    this.letters[column] ??= columnLetters(column);
    this.reserve(MARKUP_BYTES + valueBytes);
    this.ascii('<c r="');
    this.ascii(this.letters[column]);
    this.ascii(this.rowMark);
  }

  private addText(cell: Value): void {
    const { heap, length } = this;
    if (this.copyText(heap.words[cell]!, heap.words[cell + 1]!)) return;
    this.length = length;
    this.add(textCell(toText(heap, cell)));
  }

  /** `textCell` on bytes. It gives up at whatever may need an escape or the mark that keeps spaces. */
  private copyText(start: number, end: number): boolean {
    const from = this.heap.bytes;
    if (from[start] === SPACE || from[end - 1] === SPACE) return false;
    this.ascii(this.textStart);
    const { bytes } = this;
    let to = this.length;
    for (let at = start; at < end; at++) {
      const byte = from[at]!;
      if (byte < SPACE || byte === AMPERSAND || byte === LESS || byte === GREATER) return false;
      if (byte === UNDERSCORE && at + 1 < end && from[at + 1] === SMALL_X) return false;
      if (byte === LAST_UNITS_FIRST && from[at + 1] === LAST_UNITS_SECOND) return false;
      bytes[to++] = byte;
    }
    this.length = to;
    this.ascii(TEXT_END);
    return true;
  }

  /** `numberCell` on bytes, for a number without groups that is too short to lose digits. */
  private copyNumber(start: number, end: number): boolean {
    const from = this.heap.bytes;
    const first = from[start] === MINUS ? start + 1 : start;
    if (end - first > MOST_DIGITS || !isDigit(from[end - 1]!)) return false;
    let decimals = 0;
    for (let at = first; at < end; at++) {
      if (isDigit(from[at]!)) continue;
      if (at === first || decimals > 0 || (from[at] !== POINT && from[at] !== COMMA)) return false;
      decimals = end - at - 1;
    }
    this.ascii(valueStart(numberStyle(end - first, decimals)));
    for (let at = start; at < end; at++) this.bytes[this.length++] = from[at] === COMMA ? POINT : from[at]!;
    this.ascii(VALUE_END);
    return true;
  }

  /** There must be room for it. */
  private ascii(text: string): void {
    const { bytes, length } = this;
    for (let at = 0; at < text.length; at++) bytes[length + at] = text.charCodeAt(at);
    this.length = length + text.length;
  }

  private reserve(size: number): void {
    if (this.length >= this.blockBytes) this.flush();
    if (this.length + size <= this.bytes.length) return;
    const larger = new Uint8Array(2 * (this.length + size));
    larger.set(this.bytes.subarray(0, this.length));
    this.bytes = larger;
  }
}
