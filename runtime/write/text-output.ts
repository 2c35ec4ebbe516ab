import { encode, NOT_UTF8 } from "../base/bytes.js";
import { oncePerKey } from "../base/once.js";
import type { ByteSink, Style, Target } from "../contracts/formats.js";
import type { CheckRecord, Output, OutputColumn } from "../contracts/output.js";
import type { Dialect, Header } from "../contracts/rows.js";
import { cannotWriteWorkbooks } from "../faults/catalogue/command.js";
import { failure } from "../faults/error.js";
import { type Heap, SLACK } from "../memory/heap.js";
import { type Write, writeKernels } from "../simd/sets.js";
import { PlainWriter } from "./plain-writer.js";
import { quickened } from "./simd-check.js";
import { type SimdLayout, simdLayout } from "./simd-layout.js";

/** The buffer starts small, as all of a run's memory is wiped when it is over. */
const FIRST_BUFFER_BYTES = 1 << 14;
const BUFFER_BYTES = 1 << 19;
/** The fields of `WriteTask`, in simd/assembly/shared.ts. */
const TASK_FIELDS = ["cursor", "limit", "layout", "layoutEnd", "before", "after", "delimiter", "quote", "style"] as const;

interface Room {
  readonly address: number;
  readonly size: number;
}

/** An output holds a buffer only until it is drained, so thousands that write in turn need just one. */
const spareBuffers = /* @__PURE__ */ oncePerKey((_heap: Heap): Room[] => []);
const NO_BUFFER: Room = { address: 0, size: 0 };

interface Bound {
  readonly columns: readonly OutputColumn[];
  readonly dialect: Dialect | undefined;
  readonly checks: CheckRecord[];
}

function writesAlike(bound: Bound, columns: readonly OutputColumn[], dialect: Dialect | undefined): boolean {
  if (bound.dialect?.delimiter !== dialect?.delimiter || bound.dialect?.quote !== dialect?.quote) return false;
  const isSame = ({ name, source, type }: OutputColumn, position: number): boolean => {
    const other = bound.columns[position]!;
    return name === other.name && source === other.source && type === other.type;
  };
  return columns === bound.columns || (columns.length === bound.columns.length && columns.every(isSame));
}

/** Writes a group as UTF-8: in WebAssembly where that can be done, and the first row and odd ones through the plain writer. */
class TextOutput implements Output {
  private readonly heap: Heap;
  private readonly style: Style;
  private readonly sink: ByteSink;
  private readonly plain: PlainWriter;
  /** The word where the task begins. Its first two fields say where the buffer's text ends, and its room. */
  private readonly task: number;
  private readonly spare: Room[];
  private buffer = NO_BUFFER;
  private kernel: Write | undefined;
  private bound: Bound | undefined;

  constructor(heap: Heap, style: Style, sink: ByteSink) {
    this.heap = heap;
    this.style = style;
    this.sink = sink;
    this.plain = new PlainWriter(heap, style);
    this.task = heap.allocate(4 * TASK_FIELDS.length) >> 2;
    this.spare = spareBuffers(heap);
    this.use(NO_BUFFER, 0);
  }

  bind(columns: readonly OutputColumn[], header: Header): CheckRecord[] {
    const { heap, style, plain } = this;
    const { dialect } = header;
    // Sorted rows may change their input with every row.
    if (this.bound && writesAlike(this.bound, columns, dialect)) return this.bound.checks;
    this.bound = undefined;
    const plainChecks = plain.bind(columns, header);
    const layout = simdLayout(heap, { columns, style, shape: plain.shape, dialect, quoting: plain.quoting });
    if (layout) this.fillTask(layout);
    this.kernel = layout && writeKernels(heap.kernels!)[style.format === "csv" ? "writeCsv" : "writeJson"];
    const checks = plainChecks.map((check) => quickened(check, heap, { owner: plain, columns, style }));
    this.bound = { columns, dialect, checks };
    return checks;
  }

  begin(): void {
    this.add(this.plain.opening());
  }

  restart(): void {
    this.plain.restart();
  }

  write(firstRecord: number, end: number, recordSize: number): void {
    this.takeBuffer();
    for (let record = firstRecord; record < end; ) {
      if (this.kernel && this.plain.hasRows) record = this.kernel(4 * record, 4 * end, 4 * recordSize, 4 * this.task) >> 2;
      if (record === end) return;
      // The kernel stops for lack of room, or at a row that it cannot write.
      if (this.length > this.buffer.size / 2) this.makeRoom();
      else {
        this.add(this.plain.row(record));
        record += recordSize;
      }
    }
  }

  drain(): void {
    if (this.buffer === NO_BUFFER) return;
    this.empty();
    this.spare.push(this.buffer);
    this.use(NO_BUFFER, 0);
  }

  finish(): void {
    this.add(this.plain.closing());
  }

  private get cursor(): number {
    return this.heap.words[this.task]!;
  }

  private get length(): number {
    return this.cursor - this.buffer.address;
  }

  private use(buffer: Room, length: number): void {
    const { words } = this.heap;
    this.buffer = buffer;
    words[this.task] = buffer.address + length;
    words[this.task + 1] = buffer.address + buffer.size;
  }

  private allocate(size: number): Room {
    return { address: this.heap.allocate(size + SLACK), size };
  }

  private takeBuffer(): void {
    if (this.buffer === NO_BUFFER) this.use(this.spare.pop() ?? this.allocate(FIRST_BUFFER_BYTES), 0);
  }

  private empty(): void {
    const { buffer, cursor } = this;
    this.use(buffer, 0);
    if (cursor > buffer.address) this.sink(this.heap.bytes.subarray(buffer.address, cursor));
  }

  private makeRoom(): void {
    const { buffer, cursor, length } = this;
    if (buffer.size === BUFFER_BYTES) {
      this.empty();
      return;
    }
    this.use(this.allocate(BUFFER_BYTES), length);
    this.heap.bytes.copyWithin(this.buffer.address, buffer.address, cursor);
  }

  private add(text: string): void {
    const mostBytes = 3 * text.length;
    this.takeBuffer();
    if (this.buffer.size < BUFFER_BYTES && this.length + mostBytes > this.buffer.size) this.makeRoom();
    if (this.length + mostBytes > this.buffer.size) this.empty();
    if (mostBytes > BUFFER_BYTES) this.sink(encode(text));
    else this.heap.words[this.task] = this.cursor + this.heap.write(text, this.cursor);
  }

  private fillTask({ words, styleBits, closing }: SimdLayout): void {
    const { heap, style } = this;
    const layout = heap.region(this, 4 * words.length);
    const task: Record<(typeof TASK_FIELDS)[number], number> = {
      cursor: this.cursor,
      limit: this.buffer.address + this.buffer.size,
      layout,
      layoutEnd: layout + 4 * words.length,
      before: heap.constant(style.before),
      after: heap.constant(closing + style.after),
      delimiter: style.delimiter.charCodeAt(0),
      quote: style.quote === "" ? NOT_UTF8 : style.quote.charCodeAt(0),
      style: styleBits,
    };
    heap.words.set(words, layout >> 2);
    heap.words.set(
      TASK_FIELDS.map((field) => task[field]),
      this.task,
    );
  }
}

export function textTarget(group: string | undefined, style: Style, sink: ByteSink): Target {
  if (style.format === "xlsx") throw failure(cannotWriteWorkbooks());
  return { group, open: (heap) => new TextOutput(heap, style, sink) };
}
