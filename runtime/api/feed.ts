import type { Job } from "../map/job.js";
import { CHUNK_BYTES, type Reader } from "../read/reader.js";
import { RecordReader } from "../read/records.js";
import { type OpenSource, unpack } from "./sources.js";

// A feed is an async generator that does one bounded piece of work between yields, so its caller sets the pace.

const RECORDS_PER_STEP = 512;
const CURSOR_PAUSE_MS = 5;
/** Small pieces keep the waits of `randomDelay` close to their rows. */
const WAITING_CHUNK_BYTES = 64;
const LONGEST_HOLD_MS = 25;

export interface Meter {
  bytes: number;
  totalBytes: number | undefined;
}

export function reportProgress({ options, counts }: Job, meter: Meter): void {
  options.onProgress?.({ ...counts, ...meter });
}

/** Rejects with the signal's reason, even while `work` still waits for its source. */
export function abortable<Result>(work: Promise<Result>, signal: AbortSignal | undefined): Promise<Result> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    signal.addEventListener("abort", abort);
    if (signal.aborted) abort();
    work.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}

export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** What follows each piece of work: progress, the waits that rows asked for, and now and then a turn for the event loop. */
export function pacer(job: Job, meter: Meter): () => Promise<void> {
  const { state, options } = job;
  let lastTurn = Date.now();
  return async () => {
    reportProgress(job, meter);
    if (state.owedMs > 0 || Date.now() - lastTurn > LONGEST_HOLD_MS) {
      const owed = Math.ceil(state.owedMs);
      state.owedMs = 0;
      await abortable(owed > 0 || !job.heap.host.nextTurn ? sleep(owed) : job.heap.host.nextTurn(), options.signal);
      lastTurn = Date.now();
    }
    options.signal?.throwIfAborted();
  };
}

/** Passes chunks on, and counts them as they are taken. */
export async function* metered(chunks: AsyncIterable<Uint8Array>, meter: Meter): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += CHUNK_BYTES) {
      const piece = chunk.subarray(at, at + CHUNK_BYTES);
      meter.bytes += piece.length;
      yield piece;
    }
  }
}

export async function* feedBytes(
  job: Job,
  reader: Reader,
  chunks: AsyncIterable<Uint8Array>,
  pieceBytes = CHUNK_BYTES,
): AsyncGenerator<void> {
  const step = job.program.waits ? WAITING_CHUNK_BYTES : pieceBytes;
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length && !reader.isDone; at += step) {
      job.advance(() => reader.push(chunk.subarray(at, at + step)));
      yield;
    }
    if (reader.isDone) return;
  }
  job.advance(() => reader.finish());
  yield;
}

/** Rows go out in batches, but those that a cursor has given do not wait for it when it pauses. */
async function* feedRecords(job: Job, records: Iterable<unknown> | AsyncIterable<unknown>): AsyncGenerator<void> {
  const reader = new RecordReader(job);
  const iterator = Symbol.asyncIterator in records ? records[Symbol.asyncIterator]() : records[Symbol.iterator]();
  const batchSize = job.program.waits ? 1 : RECORDS_PER_STEP;
  let next: ReturnType<typeof iterator.next> | undefined;
  let isOver = false;
  try {
    while (!isOver && !reader.isDone) {
      let pause: Promise<void> | undefined;
      for (let count = 0; count < batchSize && !isOver && !reader.isDone; count++) {
        next ??= iterator.next();
        if (count === 1 && next instanceof Promise) pause = sleep(CURSOR_PAUSE_MS);
        const step = next instanceof Promise ? await (pause ? Promise.race([next, pause]) : next) : next;
        if (!step) break;
        next = undefined;
        if (step.done) isOver = true;
        else reader.push(step.value);
      }
      job.advance(() => job.sink.flush());
      yield;
    }
    reader.finish();
  } finally {
    job.advance(() => {});
    if (!isOver && Symbol.iterator in records) iterator.return?.();
  }
}

export function feedSource(job: Job, source: OpenSource, meter: Meter, pieceBytes?: number): AsyncGenerator<void> {
  if (source.kind === "records") return feedRecords(job, source.records);
  meter.totalBytes = source.size;
  const reader = job.reader(undefined, job, source.kind === "text");
  return feedBytes(job, reader, unpack(job.heap.host, metered(source.chunks, meter), undefined), pieceBytes);
}
