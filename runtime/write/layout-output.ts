import { concat, encode } from "../base/bytes.js";
import { isUnicode } from "../base/code-pages.js";
import { type Binding, DEFAULT_GROUP } from "../contracts/columns.js";
import type { ByteSink, OpenWriter, Style } from "../contracts/formats.js";
import type { CheckRecord, Output, OutputColumn } from "../contracts/output.js";
import { RowState } from "../contracts/row-state.js";
import { fileNameOf, type Header } from "../contracts/rows.js";
import { unencodableValue } from "../faults/catalogue/cells.js";
import { notInLayout } from "../faults/catalogue/stages.js";
import { failure } from "../faults/error.js";
import { asFault } from "../faults/fault.js";
import { bytesOf, type Heap, type Value } from "../memory/heap.js";
import { Packer, Unpacker } from "../memory/packed.js";
import { toText } from "../memory/text.js";
import { findUnencodable } from "./encodings.js";
import { HandedRows } from "./handed-rows.js";

const GATHERED_BYTES = 1 << 14;

/** It may throw the row's Fault. The state's index is the number of rows that are written so far. */
type Template = (row: Value) => Value;

export interface LayoutCode {
  readonly before?: Template;
  readonly beforeGroup?: Template;
  readonly row?: Template;
  readonly afterGroup?: Template;
  readonly after?: Template;
  startsGroup?(row: Value): boolean;
}

export type LayoutBinding = Pick<Binding, "offset" | "fileName">;

export interface Layout {
  /** The columns that it reads. */
  readonly needs: readonly string[];
  /** It writes the rows too. */
  readonly hasRow: boolean;
  bind(state: RowState, binding: LayoutBinding): LayoutCode;
}

interface LayoutRequest {
  readonly layout: Layout;
  readonly style: Style;
  readonly sink: ByteSink;
  /** Opens what writes the rows if the layout does not. */
  table(sink: ByteSink): Output;
}

interface Input {
  readonly rows: HandedRows;
  readonly code: LayoutCode;
}

/** Writes a layout's templates, with the rows of another output between them if it has none for those. */
class LayoutOutput implements Output {
  private readonly request: LayoutRequest;
  private readonly heap: Heap;
  /** The stage's own, and one that counts the rows of this output. */
  private readonly stageState: RowState;
  private readonly state: RowState;
  private readonly table: Output | undefined;
  private readonly inputs = new Map<Header, Input>();
  private input!: Input;
  private hasBegun = false;
  /** The last row that was written, between two calls. */
  private readonly last = new Packer();
  private gathered: Uint8Array = new Uint8Array(256);
  private length = 0;

  constructor(stageState: RowState, request: LayoutRequest) {
    this.request = request;
    this.heap = stageState.heap;
    this.stageState = stageState;
    this.state = new RowState(stageState);
    this.state.index = 0;
    this.table = request.layout.hasRow ? undefined : request.table((bytes) => this.gather(bytes));
  }

  bind(columns: readonly OutputColumn[], header: Header, helpers: readonly OutputColumn[]): CheckRecord[] {
    if (!this.inputs.has(header))
      this.inputs.set(header, this.bindInput(new HandedRows(this.heap, columns, header, helpers), header));
    const input = this.inputs.get(header)!;
    this.input = input;
    return [...(this.table?.bind(columns, header, helpers) ?? []), (record) => this.check(input, record)];
  }

  begin(): void {
    if (!this.hasBegun) {
      const { bom, encoding } = this.request.style;
      if (bom && isUnicode(encoding)) this.gather(encode("\ufeff"));
      this.add(this.input.code.before, this.lastRow());
    }
    this.hasBegun = true;
    this.table?.begin?.();
  }

  write(firstRecord: number, end: number, recordSize: number): void {
    const { state, table } = this;
    const { rows, code } = this.input;
    let previous = state.index > 0 && code.afterGroup ? this.lastRow() : undefined;
    let unwritten = firstRecord;
    for (let record = firstRecord; record < end; record += recordSize) {
      const row = rows.rowOf(record);
      // A file that the output is split into may begin inside a group.
      if (code.startsGroup && (code.startsGroup(row) || state.index === 0)) {
        table?.write(unwritten, record, recordSize);
        unwritten = record;
        if (previous !== undefined) this.add(code.afterGroup, previous);
        this.add(code.beforeGroup, row);
      }
      state.index++;
      this.add(code.row, row);
      previous = row;
    }
    table?.write(unwritten, end, recordSize);
    this.last.length = 0;
    if (code.afterGroup || code.after) this.last.cells(this.heap, previous!, rows.names.length);
  }

  drain(): void {
    this.table?.drain?.();
    this.passOn();
  }

  finish(): void {
    const { code } = this.input;
    if (this.state.index > 0) this.add(code.afterGroup, this.lastRow());
    this.table?.finish?.();
    this.add(code.after, this.lastRow());
  }

  private bindInput(rows: HandedRows, header: Header): Input {
    const { layout } = this.request;
    const { input, line } = header;
    const lacking = layout.needs.find((name) => !rows.names.includes(name));
    if (lacking !== undefined) throw failure(notInLayout(rows.names), { input, line, column: lacking });
    const offset = (name: string): number => 2 * rows.names.lastIndexOf(name);
    return { rows, code: layout.bind(this.state, { offset, fileName: fileNameOf(header) }) };
  }

  /** Any row may turn out to be the last, so each must suit the templates that read that one. */
  private check({ rows, code }: Input, record: number): void {
    const { state, stageState } = this;
    const row = rows.rowOf(record);
    const written = state.index;
    try {
      state.index = stageState.index;
      if (code.startsGroup?.(row)) this.fill(code.beforeGroup, row);
      state.index++;
      this.fill(code.row, row);
      this.fill(code.afterGroup, row);
      this.fill(code.after, row);
    } finally {
      state.index = written;
    }
  }

  private fill(template: Template | undefined, row: Value): Value | undefined {
    const { style } = this.request;
    const filled = template?.(row);
    if (filled === undefined || isUnicode(style.encoding)) return filled;
    const text = toText(this.heap, filled);
    const character = findUnencodable(text, style);
    if (character) throw unencodableValue(text, character, style.encoding);
    return filled;
  }

  private add(template: Template | undefined, row: Value): void {
    if (!template) return;
    this.table?.drain?.();
    try {
      this.gather(bytesOf(this.heap, this.fill(template, row)!));
    } catch (error) {
      throw failure(asFault(error));
    }
  }

  /** Before the first, all of its cells are blank. */
  private lastRow(): Value {
    const { length } = this.input.rows.names;
    if (this.last.length > 0) return new Unpacker(this.heap, this.last).cells(length);
    const row = this.heap.spans(length);
    this.heap.words.fill(0, row, row + 2 * length);
    return row;
  }

  private gather(bytes: Uint8Array): void {
    if (this.length + bytes.length > GATHERED_BYTES) this.passOn();
    if (bytes.length > GATHERED_BYTES) {
      this.request.sink(bytes);
      return;
    }
    if (this.length + bytes.length > this.gathered.length)
      this.gathered = concat(this.gathered, new Uint8Array(this.length + bytes.length));
    this.gathered.set(bytes, this.length);
    this.length += bytes.length;
  }

  private passOn(): void {
    const { length } = this;
    this.length = 0;
    if (length > 0) this.request.sink(this.gathered.subarray(0, length));
  }
}

/** Writes the groups that have a layout with it. */
export function withLayouts(write: OpenWriter, layouts: ReadonlyMap<string, Layout>): OpenWriter {
  return (group, style, sink) => {
    if (!style.hasLayout) return write(group, style, sink);
    const layout = layouts.get(group ?? DEFAULT_GROUP)!;
    return {
      group,
      open(heap, state) {
        const table = (inner: ByteSink): Output => write(group, { ...style, bom: false }, inner).open(heap, state);
        return new LayoutOutput(state, { layout, style, sink, table });
      },
    };
  };
}
