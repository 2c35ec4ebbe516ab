import { decode, isDigit, NO_BYTES, SPACE, ZERO } from "../base/bytes.js";
import { show } from "../base/show.js";
import { errorCell, formulaWithoutResult, impossibleDate } from "../faults/catalogue/workbooks.js";
import type { Fault } from "../faults/fault.js";
import type { ByteList } from "./byte-list.js";
import { DateSpeller } from "./dates.js";
import { type CellFormat, PLAIN_NUMBER, type TimeKind } from "./formats.js";
import { NumberSpeller } from "./numbers.js";
import { damaged } from "./reading.js";
import type { Workbook } from "./workbook.js";

/** What a formula without a result shows among the rejects. */
const NO_RESULT = "#NO RESULT";
const BOOLEANS: Readonly<Record<string, string>> = { 0: "false", 1: "true", false: "false", true: "true" };

export type StoredType = "number" | "shared" | "text" | "boolean" | "error" | "date";

/** NaN unless there are digits, and only digits. */
export function wholeNumberAt(bytes: Uint8Array, start: number, end: number): number {
  let value = start < end ? 0 : Number.NaN;
  for (let at = start; at < end; at++) value = isDigit(bytes[at]!) ? 10 * value + bytes[at]! - ZERO : Number.NaN;
  return value;
}

/** Turns what a cell stores into its text. One serves all of a sheet's cells in turn. */
export class StoredCell {
  position = 0;
  type: StoredType = "number";
  hasFormula = false;
  private style = 0;
  /** What is stored, if anything is. */
  private bytes: Uint8Array | undefined;
  private start = 0;
  private end = 0;
  /** After `addTo`: its text is a number with a point, which must not be read in a format of the mapping's. */
  isFraction = false;
  private readonly book: Workbook;
  private readonly nullValues: readonly string[] | undefined;
  private readonly numbers = new NumberSpeller();
  private readonly dates: DateSpeller;

  constructor(book: Workbook, nullValues: readonly string[] | undefined) {
    this.book = book;
    this.nullValues = nullValues;
    this.dates = new DateSpeller(book.countsFrom1904);
  }

  begin(position: number, type: StoredType, style: number): void {
    this.position = position;
    this.type = type;
    this.style = style;
    this.hasFormula = false;
    this.bytes = undefined;
  }

  hold(bytes: Uint8Array, start: number, end: number): void {
    this.bytes = bytes;
    this.start = start;
    this.end = end;
  }

  /** Returns what is wrong with the cell, if anything is. */
  addTo(row: ByteList): Fault | undefined {
    const { type, bytes = NO_BYTES } = this;
    let { start, end } = this;
    if (!this.bytes) end = start;
    if (type !== "text") {
      while (start < end && bytes[start]! <= SPACE) start++;
      while (start < end && bytes[end - 1]! <= SPACE) end--;
    }
    this.isFraction = false;
    if (start === end) {
      if (!this.hasFormula || (type === "text" && this.bytes)) return undefined;
      row.addAscii(NO_RESULT);
      return formulaWithoutResult(NO_RESULT, this.nullValues);
    }
    if (type === "number") return this.addNumber(row, start, end);
    if (type === "shared") this.addShared(row, wholeNumberAt(bytes, start, end));
    else if (type === "boolean") row.addAscii(this.booleanAt(start, end));
    else if (type === "date") this.addStoredDate(row, start, end);
    else row.add(bytes, start, end);
    return type === "error" ? errorCell(this.textAt(start, end), this.nullValues) : undefined;
  }

  /** Libraries that cannot calculate store a 0 with each formula. */
  get mayBeUncalculated(): boolean {
    return this.hasFormula && this.book.awaitsCalculation && this.end === this.start + 1 && this.bytes?.[this.start] === ZERO;
  }

  private get format(): CellFormat {
    const { formats } = this.book;
    // Without its style, a date could not be told from a number.
    return formats?.[this.style] ?? (this.style === 0 ? PLAIN_NUMBER : damaged("a cell has a style that the workbook lacks"));
  }

  private textAt(start: number, end: number): string {
    return decode(this.bytes!.subarray(start, end));
  }

  private addShared(row: ByteList, index: number): void {
    const { strings } = this.book;
    if (!(index < strings.count)) damaged("a cell refers to a text that the workbook lacks");
    strings.addTo(row, index);
  }

  private booleanAt(start: number, end: number): string {
    const stored = end === start + 1 ? String.fromCharCode(this.bytes![start]!) : this.textAt(start, end).toLowerCase();
    return Object.hasOwn(BOOLEANS, stored) ? BOOLEANS[stored]! : damaged(`a boolean cell holds ${show(stored)}`);
  }

  private addStoredDate(row: ByteList, start: number, end: number): void {
    const stored = this.textAt(start, end);
    if (!/^[-+:.\dA-Z]+$/.test(stored)) damaged(`a date cell holds ${show(stored)}`);
    row.addAscii(this.dates.ofStored(stored, this.format.kind));
  }

  private addNumber(row: ByteList, start: number, end: number): Fault | undefined {
    const { numbers } = this;
    const { kind, leastDigits } = this.format;
    if (!numbers.read(this.bytes!, start, end)) {
      // Some programs store NaN or an infinity, or even text, as a number.
      row.add(this.bytes!, start, end);
      return errorCell(this.textAt(start, end), this.nullValues);
    }
    if (kind !== undefined) return this.addDate(row, kind);
    numbers.addTo(row, leastDigits);
    this.isFraction = !numbers.isWhole;
    return undefined;
  }

  private addDate(row: ByteList, kind: TimeKind): Fault | undefined {
    const text = this.dates.ofSerial(this.numbers.approximately(), kind);
    const start = row.length;
    if (text === undefined) this.numbers.addTo(row, 1);
    else row.addAscii(text);
    return text === undefined ? impossibleDate(decode(row.since(start))) : undefined;
  }
}
