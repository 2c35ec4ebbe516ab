import { piecesOf } from "../bytes.js";
import type { Job } from "../map/job.js";
import type { Reader } from "../read/reader.js";
import { recordReader } from "../read/records.js";
import { createGate } from "../read/row-gate.js";

// A feed is an async generator that does one bounded piece of work between yields, so its caller sets the pace.

const LONGEST_HOLD_MS = 25;
/** Small pieces keep the waits of `randomDelay` close to their rows. */
const WAITING_CHUNK_BYTES = 64;
const RECORDS_PER_STEP = 512;
const CURSOR_PAUSE_MS = 5;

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
export const pacer = ({ program, state, heap, options: { signal }, report }: Job): (() => Promise<void>) => {
  let lastTurn = Date.now();
  return async () => {
    report();
    if (program.waits?.owes(state)) await abortable(program.waits.wait(state), signal);
    if (Date.now() - lastTurn > LONGEST_HOLD_MS) {
      await (heap.host.nextTurn?.() ?? sleep(0));
      lastTurn = Date.now();
    }
    signal?.throwIfAborted();
  };
};

export async function* feedBytes(
  job: Job,
  reader: Reader,
  chunks: AsyncIterable<Uint8Array>,
  pieceBytes?: number,
  input?: string,
): AsyncGenerator<void> {
  const { program, heap, meter } = job;
  for await (const chunk of heap.host.unpack?.(chunks, input, meter) ?? chunks) {
    for (const piece of piecesOf(chunk, program.waits ? WAITING_CHUNK_BYTES : pieceBytes)) {
      // What unpacks counts the packed bytes.
      meter.bytes += heap.host.unpack ? 0 : piece.length;
      yield job.advance(() => reader.push(piece));
      if (reader.gate.isDone()) return;
    }
  }
  yield job.advance(reader.push);
}

/** Rows go out in batches, but those that a cursor has given do not wait for it when it pauses. */
export async function* feedRecords(job: Job, first: Step, next: () => Step | Promise<Step>): AsyncGenerator<void> {
  const gate = createGate(job, job.settings);
  const push = recordReader(job, gate);
  let pending: Step | Promise<Step> | undefined = first;
  for (let isOver = false; !isOver; yield job.advance(job.sink.flush)) {
    let pause: Promise<void> | undefined;
    try {
      for (let count = 0; count < (job.program.waits ? 1 : RECORDS_PER_STEP) && !isOver; count++) {
        pending ??= next();
        if (count === 1 && pending instanceof Promise) pause = sleep(CURSOR_PAUSE_MS);
        const step = pending instanceof Promise ? await (pause ? Promise.race([pending, pause]) : pending) : pending;
        if (!step) break;
        pending = undefined;
        push(step);
        isOver = step.done || gate.isDone();
      }
    } finally {
      job.advance();
    }
  }
}
