// A feed is an async generator that does one bounded piece of work between yields, so its caller sets the pace.

import { piecesOf } from "../base/bytes.js";
import { abortable, sleep } from "../base/waiting.js";
import type { InputReader, RecordsReader, Slices } from "../contracts/formats.js";
import { leanLacks } from "../faults/catalogue/command.js";
import { failure } from "../faults/error.js";
import type { Job } from "./job.js";

const LONGEST_HOLD_MS = 25;
/** Small pieces keep the waits of `randomDelay` close to their rows. */
const WAITING_PIECE_BYTES = 64;
export const RECORDS_PER_STEP = 512;
const CURSOR_PAUSE_MS = 5;

export type Feed = AsyncGenerator<void>;
export type SourceStep = IteratorResult<unknown, unknown>;
export type NextStep = () => SourceStep | Promise<SourceStep>;

/** What follows each piece of work: progress, the waits that outputs and rows ask for, and now and then a turn for the event loop. */
export function pacer(job: Job): () => Promise<void> {
  const { state, host } = job;
  const { signal } = job.options;
  let lastTurn = Date.now();
  return async () => {
    job.reportProgress();
    const pending = job.pending();
    if (pending) await abortable(pending, signal);
    if (state.owedMs > 0) await abortable(sleep(Math.ceil(state.owedMs)), signal);
    state.owedMs = 0;
    if (Date.now() - lastTurn > LONGEST_HOLD_MS) {
      await host.nextTurn();
      lastTurn = Date.now();
    }
    signal?.throwIfAborted();
  };
}

export interface ByteSource {
  readonly name?: string | undefined;
  readonly chunks: AsyncIterable<Uint8Array>;
  /** The same bytes, if they can be had from any place. */
  readonly slices?: Slices | undefined;
  /** The most to unpack in one go. */
  readonly chunkBytes?: number | undefined;
  /** The most to map in one step. */
  readonly pieceBytes?: number | undefined;
}

/** Progress counts the bytes as they come, before any are unpacked. */
async function* metered({ meter }: Job, { chunks, chunkBytes }: ByteSource): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    for (const piece of piecesOf(chunk, chunkBytes)) {
      meter.bytes += piece.length;
      yield piece;
    }
  }
}

/** Progress counts each slice, though some are read twice. */
function meteredSlices({ meter }: Job, { size, slice }: Slices): Slices {
  return {
    size,
    slice(start, end) {
      meter.bytes = Math.min(size, meter.bytes + end - start);
      return slice(start, end);
    },
  };
}

export async function* feedBytes(job: Job, reader: InputReader, source: ByteSource): Feed {
  const { name, pieceBytes, slices } = source;
  for await (const chunk of job.host.unpack(metered(job, source), name)) {
    for (const piece of piecesOf(chunk, job.program.rows.waits ? WAITING_PIECE_BYTES : pieceBytes)) {
      job.advance(() => reader.push(piece));
      yield;
      if (reader.isDone) return;
    }
    if (reader.endInSteps && slices) break;
  }
  try {
    if (!reader.endInSteps) reader.end();
    else for await (const _step of reader.endInSteps(slices && meteredSlices(job, slices))) yield job.drain();
  } finally {
    job.drain();
  }
  yield;
}

export function recordReader(job: Job, first: unknown): RecordsReader {
  const { readRecords } = job.program.formats;
  if (!readRecords) throw failure(leanLacks("objects or arrays as a source"));
  return readRecords(job.readContext(), job.groups, first);
}

/** Rows go out in batches, but those that a cursor has given do not wait for it when it pauses. */
export async function* feedRecords(job: Job, first: SourceStep, next: NextStep): Feed {
  const reader = recordReader(job, first.value);
  const batchSize = job.program.rows.waits ? 1 : RECORDS_PER_STEP;
  let coming: ReturnType<NextStep> | undefined = first;

  /** Returns whether there are more. */
  async function readBatch(): Promise<boolean> {
    let pause: Promise<void> | undefined;
    for (let count = 0; count < batchSize; count++) {
      coming ??= next();
      if (count === 1 && coming instanceof Promise) pause = sleep(CURSOR_PAUSE_MS);
      const step = coming instanceof Promise ? await (pause ? Promise.race([coming, pause]) : coming) : coming;
      if (!step) return true;
      coming = undefined;
      if (step.done) reader.end();
      else reader.push(step.value);
      if (step.done || reader.isDone) return false;
    }
    return true;
  }

  for (let hasMore = true; hasMore; ) {
    hasMore = await readBatch().finally(() => job.drain());
    job.advance(() => reader.flush());
    yield;
  }
}
