import { decode, encode, piecesOf } from "../base/bytes.js";
import { messageOf } from "../base/show.js";
import { block } from "../base/waiting.js";
import type { InputReader } from "../contracts/formats.js";
import { canBeCut } from "../contracts/groups.js";
import type { Dialect, Header, RowSink } from "../contracts/rows.js";
import { notWholeText } from "../faults/catalogue/options.js";
import { listenerFailedLate } from "../faults/catalogue/system.js";
import { workbookIsNoText } from "../faults/catalogue/workbook-output.js";
import { failure } from "../faults/error.js";
import type { Fault } from "../faults/fault.js";
import { RECORDS_PER_STEP, recordReader } from "../job/feed.js";
import type { Job } from "../job/job.js";
import type { Value } from "../memory/heap.js";
import { toBytes } from "../memory/text.js";
import { styleOf } from "../write/style.js";
import { ListenerPromises } from "./listener-promises.js";
import { type AnyRunOptions, startJob, toWarning, type WritingMapping } from "./mapping.js";
import { isCsv, readerFor, viewed } from "./sources.js";

/** Setting a job up costs more than mapping a text of this length. */
const SMALL_TEXT = 1 << 16;

/** The call has returned before any promise settles, so a warning is all that can tell of one that rejects. */
function latePromises({ onWarning }: AnyRunOptions): ListenerPromises {
  const promises = new ListenerPromises((reason) => {
    const warn = async (): Promise<void> => onWarning?.(toWarning(listenerFailedLate(messageOf(reason))));
    promises.watch(warn());
  });
  return promises;
}

/** A job with the text that it has written, and the header that it is bound to. */
class TextRun {
  readonly job: Job;
  header: Header | undefined;
  private result = "";

  constructor(mapping: WritingMapping, options: AnyRunOptions) {
    const style = styleOf(mapping.program, options.group, options);
    if (style.format === "xlsx") throw failure(workbookIsNoText());
    const target = mapping.program.write(options.group, style, (utf8) => {
      this.result += decode(utf8);
    });
    this.job = startJob(mapping, options, target, latePromises(options));
  }

  map(source: string | Uint8Array, reader: InputReader): string {
    return this.run(() => this.readWhole(source, reader));
  }

  mapRecords(records: Iterable<unknown>): string {
    return this.run(() => this.readRecords(records));
  }

  release(): void {
    this.job.state.heap.release();
  }

  /** A run that fails is not used again, so its memory goes to the next. */
  private run(read: () => void): string {
    const { job } = this;
    try {
      read();
      job.finish();
      if (job.state.owedMs > 0) block(job.state.owedMs);
      job.reportProgress();
    } catch (error) {
      this.release();
      throw error;
    }
    const { result } = this;
    this.result = "";
    return result;
  }

  private readRecords(records: Iterable<unknown>): void {
    const { job } = this;
    let reader: ReturnType<typeof recordReader> | undefined;
    let count = 0;
    job.options.signal?.throwIfAborted();
    for (const record of records) {
      reader ??= recordReader(job, record);
      reader.push(record);
      if (reader.isDone) break;
      if (++count % RECORDS_PER_STEP !== 0) continue;
      job.options.signal?.throwIfAborted();
      reader.flush();
      job.drain();
      job.reportProgress();
    }
    reader ??= recordReader(job, undefined);
    if (!reader.isDone) reader.end();
    reader.flush();
  }

  private readWhole(source: string | Uint8Array, reader: InputReader): void {
    const { job } = this;
    const bytes = job.host.unpackWhole(toBytes(source, source.length <= SMALL_TEXT ? job.host.encode : encode), undefined);
    job.meter.totalBytes = bytes.length;
    for (const piece of piecesOf(bytes)) {
      job.options.signal?.throwIfAborted();
      job.advance(() => reader.push(piece));
      job.meter.bytes += piece.length;
      job.reportProgress();
    }
    job.advance(() => reader.end());
    this.header = reader.header;
  }
}

function isSameDialect(one: Dialect, other: Dialect): boolean {
  const agrees = (key: string): boolean => one[key as keyof Dialect] === other[key as keyof Dialect];
  return one === other || (Object.keys(one).every(agrees) && Object.keys(other).every(agrees));
}

/** Stands between a new reader and a job that is bound already. At another header than that job's, it lets no row through. */
class SameHeaderSink implements RowSink {
  fits = false;
  private readonly job: Job;
  private readonly bound: Header;

  constructor(job: Job, bound: Header) {
    this.job = job;
    this.bound = bound;
  }

  begin({ names, dialect }: Header): void {
    const { bound } = this;
    const hasSameNames = names.length === bound.names.length && names.every((name, position) => name === bound.names[position]);
    this.fits = hasSameNames && isSameDialect(dialect!, bound.dialect!);
    if (this.fits) this.job.restart();
  }

  row(row: Value, line: number, flags: number): void {
    if (this.fits) this.job.sink.row(row, line, flags);
  }

  malformed(row: Value, count: number, line: number, fault: Fault): void {
    if (this.fits) this.job.sink.malformed(row, count, line, fault);
  }

  flush(): void {
    this.job.sink.flush();
  }
}

/** The run of each mapper's last small call, for the next one with the same header. */
const lastRuns = /* @__PURE__ */ new WeakMap<WritingMapping, TextRun>();

/** Nothing if there is no such run, or if the text needs another. */
function mapWithLastRun(mapping: WritingMapping, source: string | Uint8Array): string | undefined {
  const run = lastRuns.get(mapping);
  if (!run) return undefined;
  lastRuns.delete(mapping);
  const sink = new SameHeaderSink(run.job, run.header!);
  try {
    const result = run.map(source, readerFor(run.job, source, true, { sink }));
    if (sink.fits) lastRuns.set(mapping, run);
    else run.release();
    return sink.fits ? result : undefined;
  } catch {
    // This job is bound to an earlier text, so only a new one can tell which error comes first, and where.
    return undefined;
  }
}

function mapRecords(mapping: WritingMapping, source: unknown, options: AnyRunOptions = {}): string {
  if (!(Symbol.iterator in Object(source)) || ArrayBuffer.isView(source)) throw failure(notWholeText());
  const run = new TextRun(mapping, options);
  const result = run.mapRecords(source as Iterable<unknown>);
  run.release();
  return result;
}

export function toMappedText(mapping: WritingMapping, given: unknown, options?: AnyRunOptions): string {
  const source = viewed(given);
  if (!isCsv(source)) return mapRecords(mapping, source, options);
  const { program } = mapping;
  // As with threads, a job can go on elsewhere only if no row leaves a trace for later ones.
  const mayShare = options === undefined && source.length <= SMALL_TEXT && canBeCut(program, [undefined]) && !program.rows.isRandom;
  const shared = mayShare ? mapWithLastRun(mapping, source) : undefined;
  if (shared !== undefined) return shared;
  const run = new TextRun(mapping, options ?? {});
  const result = run.map(source, readerFor(run.job, source, true));
  if (mayShare) lastRuns.set(mapping, run);
  else run.release();
  return result;
}
