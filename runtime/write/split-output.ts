import { namesOf } from "../base/names.js";
import type { CheckRecord, Output, OutputColumn } from "../contracts/output.js";
import type { Header } from "../contracts/rows.js";
import { repeatedSplitColumn, unknownOutputColumn } from "../faults/catalogue/options.js";
import { failure } from "../faults/error.js";
import { byteLength, type Heap } from "../memory/heap.js";
import { isBlank, toText } from "../memory/text.js";
import { cellOf } from "./records.js";

export type SplitRule = { readonly column: string } | { readonly rows: number };

/** The files that rows are shared among. A key is a value of the column, which is empty if blank, or a number from 1. */
export interface Pieces {
  /** An output that writes nowhere. Its checks stand for those of all files, as a row's file opens only once it is accepted. */
  readonly probe: Output;
  /** A key of up to so many bytes needs no check. */
  readonly safeKeyBytes: number;
  /** Throws a Fault if no file can have this key. */
  check(key: string): void;
  open(key: string): Output;
}

type Binding = Parameters<Output["bind"]>;

interface Piece {
  readonly output: Output;
  binding: Binding;
}

/** Passes each row to the output of its own file. */
export class SplitOutput implements Output {
  private readonly heap: Heap;
  private readonly rule: SplitRule;
  private readonly pieces: Pieces;
  private readonly opened = new Map<string, Piece>();
  private binding: Binding | undefined;
  private keySource = 0;
  private written = 0;

  constructor(heap: Heap, rule: SplitRule, pieces: Pieces) {
    this.heap = heap;
    this.rule = rule;
    this.pieces = pieces;
  }

  bind(columns: readonly OutputColumn[], header: Header, helpers: readonly OutputColumn[]): CheckRecord[] {
    const { heap, rule, pieces } = this;
    const checks = pieces.probe.bind(columns, header, helpers);
    this.binding = [columns, header, helpers];
    if ("rows" in rule) return checks;
    const [column, namesake] = columns.filter(({ name }) => name === rule.column);
    if (!column) throw failure(unknownOutputColumn("splitBy", rule.column, namesOf(columns)));
    if (namesake) throw failure(repeatedSplitColumn(rule.column), { input: header.input, line: header.line });
    const { source } = column;
    this.keySource = source;
    const checkKey: CheckRecord = (record) => {
      if (byteLength(heap, cellOf(heap, record, source)) > pieces.safeKeyBytes) pieces.check(this.keyOf(record));
    };
    return [...checks, checkKey];
  }

  write(firstRecord: number, end: number, recordSize: number): void {
    if ("rows" in this.rule) this.writeByCount(this.rule.rows, firstRecord, end, recordSize);
    else this.writeByKey(firstRecord, end, recordSize);
  }

  *releasing(): Iterable<void> {
    // A header alone gives a header alone, where its file has a name.
    if ("rows" in this.rule && this.binding && this.written === 0) this.outputFor("1").drain?.();
    for (const { output } of this.opened.values()) {
      for (const _step of output.releasing?.() ?? []) yield output.drain?.();
      output.drain?.();
    }
  }

  finish(): void {
    for (const { output } of this.opened.values()) {
      output.finish?.();
      output.drain?.();
    }
  }

  private writeByCount(rows: number, firstRecord: number, end: number, recordSize: number): void {
    for (let record = firstRecord; record < end; ) {
      const count = Math.min(rows - (this.written % rows), (end - record) / recordSize);
      this.pass(String(Math.floor(this.written / rows) + 1), record, record + count * recordSize, recordSize);
      this.written += count;
      record += count * recordSize;
    }
  }

  private writeByKey(firstRecord: number, end: number, recordSize: number): void {
    let start = firstRecord;
    let key = this.keyOf(start);
    for (let record = start + recordSize; record < end; record += recordSize) {
      const next = this.keyOf(record);
      if (next === key) continue;
      this.pass(key, start, record, recordSize);
      start = record;
      key = next;
    }
    this.pass(key, start, end, recordSize);
  }

  private keyOf(record: number): string {
    const { heap } = this;
    const cell = cellOf(heap, record, this.keySource);
    return isBlank(heap, cell) ? "" : toText(heap, cell);
  }

  /** A drained output holds no buffer, so all files do with one. */
  private pass(key: string, firstRecord: number, end: number, recordSize: number): void {
    const output = this.outputFor(key);
    output.write(firstRecord, end, recordSize);
    output.drain?.();
  }

  private outputFor(key: string): Output {
    const binding = this.binding!;
    let piece = this.opened.get(key);
    if (!piece) {
      // The key may be a slice of a whole batch's text, which it would keep in memory.
      const ownKey = [...key].join("");
      piece = { output: this.pieces.open(ownKey), binding };
      this.opened.set(ownKey, piece);
      piece.output.bind(...binding);
      piece.output.begin?.();
    } else if (piece.binding !== binding) {
      piece.binding = binding;
      piece.output.bind(...binding);
    }
    return piece.output;
  }
}
