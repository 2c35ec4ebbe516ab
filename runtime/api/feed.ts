import { CHUNK_BYTES, piecesOf } from "../bytes.js";
import { type Job, readerFor } from "../map/job.js";
import { recordReader } from "../read/records.js";
import { createGate } from "../read/row-gate.js";

export type Step = IteratorResult<unknown, unknown>;

/** Rejects with the signal's reason, even while `work` still waits for its source. */
export const abortable = <Result>(work: Promise<Result>, signal: AbortSignal | undefined): Promise<Result> =>
  new Promise((resolve, reject) => {
    const abort = (): void => reject(signal!.reason);
    signal?.addEventListener("abort", abort);
    if (signal?.aborted) abort();
    work.then(resolve, reject).finally(() => signal?.removeEventListener("abort", abort));
  });

export const sleep = (milliseconds: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** What follows each piece of work: progress, the waits that rows asked for, and now and then a turn for the event loop. */
export const pacer = ({ state, heap, options: { signal }, report }: Job): (() => Promise<void>) => {
  const LONGEST_HOLD_MS = 25;
  let lastTurn = Date.now();
  return async () => {
    report();
    const owed = Math.ceil(state.owedMs);
    state.owedMs = 0;
    if (owed || Date.now() - lastTurn > LONGEST_HOLD_MS) {
      await abortable((!owed && heap.host.nextTurn?.()) || sleep(owed), signal);
      lastTurn = Date.now();
    }
    signal?.throwIfAborted();
  };
};

/** Passes chunks on, and counts them as they are taken. */
async function* metered({ meter }: Job, chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    for (const piece of piecesOf(chunk)) {
      meter.bytes += piece.length;
      yield piece;
    }
  }
}

export async function* feedBytes(
  job: Job,
  chunks: AsyncIterable<Uint8Array>,
  input?: string,
  pieceBytes = CHUNK_BYTES,
  reader = readerFor(job, input),
): AsyncGenerator<void> {
  /** Small pieces keep the waits of `randomDelay` close to their rows. */
  const WAITING_CHUNK_BYTES = 64;
  const counted = metered(job, chunks);
  for await (const chunk of job.heap.host.unpack?.(counted, input) ?? counted) {
    for (const piece of piecesOf(chunk, job.program.waitBlocking ? WAITING_CHUNK_BYTES : pieceBytes)) {
      yield job.advance(() => reader.push(piece));
      if (reader.gate.isDone()) return;
    }
  }
  yield job.advance(reader.push);
}

/** Rows go out in batches, but those that a cursor has given do not wait for it when it pauses. */
export async function* feedRecords(job: Job, first: Step, next: () => Step | Promise<Step>): AsyncGenerator<void> {
  // A feed is an async generator that does one bounded piece of work between yields, so its caller sets the pace.

  const RECORDS_PER_STEP = 512;
  const CURSOR_PAUSE_MS = 5;
  const gate = createGate(job, job.settings);
  const [push, finish] = recordReader(job, gate);
  let pending: Step | Promise<Step> | undefined = first;
  for (let isOver = false; !isOver; yield job.advance(job.sink.flush)) {
    let pause: Promise<void> | undefined;
    try {
      for (let count = 0; count < (job.program.waitBlocking ? 1 : RECORDS_PER_STEP) && !isOver; count++) {
        pending ??= next();
        if (count === 1 && pending instanceof Promise) pause = sleep(CURSOR_PAUSE_MS);
        const step = pending instanceof Promise ? await (pause ? Promise.race([pending, pause]) : pending) : pending;
        if (!step) break;
        pending = undefined;
        if (step.done) finish();
        else push(step.value);
        isOver = step.done || gate.isDone();
      }
    } finally {
      job.advance();
    }
  }
}
