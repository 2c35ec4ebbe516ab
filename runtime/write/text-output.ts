import type { OutputColumn } from "../bind/binder.js";
import { encode } from "../bytes.js";
import { Fault, show } from "../errors.js";
import type { Heap } from "../memory/heap.js";
import { isAscii, toText } from "../memory/text.js";
import { badOption, type OutputSettings } from "../options.js";
import type { Header } from "../read/rows.js";
import { encodeLegacy, findUnencodable } from "./encodings.js";
import { cellOf, type Output, refuseRepeats } from "./output.js";
import { formatCsv, formatJson, needsQuotes } from "./plain-format.js";
import { simdFormat, type WriteRecords } from "./simd-format.js";

/** The bytes are good only during the call. */
export type ByteSink = (bytes: Uint8Array) => void;

/** How much of the whole file this output writes: all, a later shard, or rows from the middle. */
export type Portion = "whole" | "shard" | "middle";

export interface TextTarget {
  readonly settings: OutputSettings;
  readonly portion: Portion;
  readonly quotesLoneEmpty: boolean;
  readonly sink: ByteSink;
  /** The sink makes a string, so it gets UTF-8, though the text must still fit the encoding. */
  readonly staysUtf8?: boolean | undefined;
}

const BUFFER_BYTES = 1 << 19;

/** Writes a group as CSV or JSON, in any encoding. */
export class TextOutput implements Output {
  readonly checksRows: boolean;
  private readonly heap: Heap;
  private readonly target: TextTarget;
  private readonly settings: OutputSettings;
  private readonly encoding: OutputSettings["encoding"];
  private readonly newline: string;
  /** The text around every row but the first. */
  private readonly before: string;
  private readonly after: string;
  private readonly buffer: number;
  /** The word that says where the buffer's text ends. */
  private readonly cursor: number;
  private columns: readonly OutputColumn[] = [];
  private writeFast: WriteRecords | undefined;
  private hasBegun: boolean;
  private hasRows: boolean;

  constructor(heap: Heap, target: TextTarget) {
    const { settings, portion } = target;
    const { format, finalNewline } = settings;
    const mark =
      settings.encoding === "windows-1252" && findUnencodable(settings.delimiter + settings.quote + (settings.escape ?? ""));
    if (mark) throw badOption(`windows-1252 has no ${show(mark)}, so it cannot be the output's delimiter, quote or escape`);
    this.heap = heap;
    this.target = target;
    this.settings = settings;
    this.encoding = target.staysUtf8 ? "utf-8" : settings.encoding;
    this.newline = settings.newline === "crlf" ? "\r\n" : "\n";
    this.before = format === "json" ? `,${this.newline}` : finalNewline ? "" : this.newline;
    this.after = this.before ? "" : this.newline;
    const goesOn = portion === "shard" && (format === "ndjson" || (format === "csv" && !settings.header));
    this.hasBegun = this.hasRows = portion === "middle" || goesOn;
    this.checksRows = settings.encoding === "windows-1252" || (format === "csv" && settings.quote === "");
    this.cursor = heap.allocate(4) >> 2;
    this.buffer = heap.allocatePadded(BUFFER_BYTES);
    heap.words[this.cursor] = this.buffer;
  }

  bind(columns: readonly OutputColumn[], header: Header): void {
    const { heap, settings, before, after } = this;
    if (settings.format !== "csv") refuseRepeats(columns, header);
    for (const { name } of settings.header || settings.format !== "csv" ? columns : []) {
      const fault = this.findFault(name, name);
      if (fault) throw fault.at(header.input, header.line);
    }
    this.columns = columns;
    const room = { cursor: this.cursor << 2, limit: this.buffer + BUFFER_BYTES };
    this.writeFast = simdFormat({
      heap,
      settings,
      columns,
      dialect: header.dialect,
      quotesLoneEmpty: this.target.quotesLoneEmpty,
      before,
      after,
      ...room,
    });
  }

  begin(): void {
    if (this.hasBegun) return;
    const { bom, encoding, format, header } = this.settings;
    this.hasBegun = true;
    if (bom && encoding !== "windows-1252") this.add("\ufeff");
    if (format === "json") this.add("[");
    if (format === "csv" && header) this.addRow(this.columns.map(({ name }) => name));
  }

  check(record: number): void {
    const { heap } = this;
    for (const { name, source } of this.columns) {
      const cell = cellOf(heap, record, source);
      if (this.settings.quote !== "" && isAscii(heap, heap.words[cell]!, heap.words[cell + 1]!)) continue;
      const fault = this.findFault(toText(heap, cell), name);
      if (fault) throw fault;
    }
  }

  write(firstRecord: number, end: number, recordSize: number): void {
    const { heap, writeFast } = this;
    for (let record = firstRecord; record < end; ) {
      if (writeFast && this.hasRows) {
        record = writeFast(record, end, recordSize);
        if (record === end) return;
        if (heap.words[this.cursor]! - this.buffer > BUFFER_BYTES / 2) {
          this.drain();
          continue;
        }
      }
      this.addRow(this.columns.map(({ source }) => toText(heap, cellOf(heap, record, source))));
      record += recordSize;
    }
  }

  drain(): void {
    const { heap, buffer, encoding } = this;
    const end = heap.words[this.cursor]!;
    if (end === buffer) return;
    heap.words[this.cursor] = buffer;
    this.target.sink(
      encoding === "utf-8" ? heap.bytes.subarray(buffer, end) : encodeLegacy(heap.texts.utf8(buffer, end), encoding),
    );
  }

  finish(): void {
    const { format, finalNewline } = this.settings;
    if (format === "json") this.add(`${this.hasRows ? this.newline : ""}]${finalNewline ? this.newline : ""}`);
    this.drain();
  }

  private addRow(cells: readonly string[]): void {
    const { format } = this.settings;
    const before = this.hasRows ? this.before : format === "json" ? this.newline : "";
    this.hasRows = true;
    this.add(
      before +
        (format === "csv" ? formatCsv(cells, this.settings, this.target.quotesLoneEmpty) : formatJson(cells, this.columns)) +
        this.after,
    );
  }

  private add(text: string): void {
    const { heap, cursor, encoding } = this;
    const mostBytes = 3 * text.length;
    if (heap.words[cursor]! + mostBytes > this.buffer + BUFFER_BYTES) this.drain();
    if (mostBytes > BUFFER_BYTES) this.target.sink(encoding === "utf-8" ? encode(text) : encodeLegacy(text, encoding));
    else heap.words[cursor]! += heap.texts.write(text, heap.words[cursor]!);
  }

  private findFault(text: string, column: string): Fault | undefined {
    const { settings } = this;
    const character = settings.encoding === "windows-1252" ? findUnencodable(text) : undefined;
    if (character)
      return new Fault(
        "unwritable-value",
        `windows-1252 has no ${show(character)}, which is in ${show(text)}; use --out-encoding utf-8`,
        { column },
        text,
      );
    if (settings.format !== "csv" || settings.quote !== "" || !needsQuotes(text, settings)) return undefined;
    return new Fault("unwritable-value", `${show(text)} needs quotes, but --out-quote is none`, { column }, text);
  }
}
