import { namesOf } from "../base/names.js";
import type { InputReader, ReaderRequest, Slices } from "../contracts/formats.js";
import type { Header } from "../contracts/rows.js";
import { emptySheets, workbookTooLarge } from "../faults/catalogue/workbooks.js";
import { CsvmapError, failure } from "../faults/error.js";
import { CellRows } from "../read/cell-rows.js";
import { CONTAINER_MARK_BYTES, type Container, containerOf } from "../read/encodings/signature.js";
import { readCsv } from "../read/full-reader.js";
import { ByteList } from "./byte-list.js";
import { refuseOldFile } from "./old-files.js";
import type { Readings } from "./reading.js";
import { SheetReader } from "./sheet.js";
import { chooseSheet, visibleSheets } from "./sheet-choice.js";
import { MOST_HELD_BYTES, readAtOnce, readInSteps } from "./unpacking.js";
import { openWorkbook } from "./workbook.js";

/** Reads a workbook, or else CSV, as the first bytes show. A workbook's list of files comes last, so it needs the whole of it. */
class AnyReader implements InputReader {
  private readonly request: ReaderRequest;
  /** What has been pushed, unless it is CSV. */
  private readonly held = new ByteList();
  private container: Container | undefined;
  private csv: InputReader | undefined;
  private rows: CellRows | undefined;
  private sheetReader: SheetReader | undefined;

  constructor(request: ReaderRequest) {
    this.request = request;
  }

  get isDone(): boolean {
    return (this.csv ?? this.rows)?.isDone === true;
  }

  get header(): Header | undefined {
    return (this.csv ?? this.rows)?.header;
  }

  get encoding(): string {
    return this.csv?.encoding ?? "utf-8";
  }

  get endInSteps(): InputReader["endInSteps"] {
    return this.container && ((file) => this.readInSteps(file));
  }

  push(chunk: Uint8Array): void {
    const { held } = this;
    if (this.csv) {
      this.csv.push(chunk);
      return;
    }
    if (held.length + chunk.length > MOST_HELD_BYTES)
      throw failure(workbookTooLarge("a workbook that comes as a stream is held whole, and this one", MOST_HELD_BYTES), this.place);
    held.addAll(chunk);
    if (this.container || held.length < CONTAINER_MARK_BYTES) return;
    this.container = containerOf(held.bytes);
    if (!this.container) this.startCsv();
  }

  end(): void {
    const { held } = this;
    if (!this.container) {
      (this.csv ?? this.startCsv()).end();
      return;
    }
    try {
      readAtOnce(this.readings(held.length), this.request.host, held.since(0));
    } catch (error) {
      this.fail(error);
    }
  }

  private get place(): { readonly input: string | undefined } {
    return { input: this.request.input };
  }

  private startCsv(): InputReader {
    this.csv = readCsv(this.request);
    this.csv.push(this.held.since(0));
    return this.csv;
  }

  private async *readInSteps(given: Slices | undefined): AsyncGenerator<void> {
    const { held } = this;
    const file = given ?? { size: held.length, slice: (start: number, end: number) => held.bytes.subarray(start, end) };
    try {
      yield* readInSteps(this.readings(file.size), this.request.host, file);
    } catch (error) {
      this.fail(error);
    }
  }

  private *readings(size: number): Readings {
    const { request } = this;
    const { heap, settings, input } = request;
    if (this.container === "compound file") yield* refuseOldFile(size);
    const book = yield* openWorkbook(size);
    const { name, path } = yield* chooseSheet(book, request);
    const rows = new CellRows(request, { input, sheet: name, sheets: namesOf(visibleSheets(book)) });
    this.rows = rows;
    this.sheetReader = new SheetReader({ book, path, heap, settings, sink: rows });
    yield* this.sheetReader.read();
    if (rows.isEmpty && !settings.skipLines) throw failure(emptySheets([name], book.sheets.length > 1));
    rows.end();
  }

  /** What is wrong with the workbook itself is found where the input is not known. */
  private fail(error: unknown): never {
    if (!(error instanceof CsvmapError)) throw error;
    const isOfFile = error.code === "bad-workbook" || error.code === "workbook-too-large";
    if (isOfFile) this.rows?.throwDeferred();
    const line = isOfFile ? this.sheetReader?.line || undefined : error.line;
    throw error.input === undefined ? failure(error.fault, { ...this.place, line }) : error;
  }
}

export const readCsvOrWorkbook = (request: ReaderRequest): InputReader => new AnyReader(request);
