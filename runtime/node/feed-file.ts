import type { Meter } from "../api/feed.js";
import type { Job } from "../map/job.js";
import { CHUNK_BYTES, type Reader } from "../read/reader.js";
import { builtin } from "./builtins.js";
import { readChunk, type SeekableFile } from "./input.js";
import { type Sharing, split } from "./threads/split.js";

const CHUNKS_PER_STEP = 4;
const LEAST_CHUNK_BYTES = 256;
const MOST_THREADS = 64;
/** Scanning and writing go in turn, so more threads would mostly wait. */
const MOST_BY_DEFAULT = 4;
/** The pace is taken between these times, once V8 has optimised the row code. */
const [WARM_MS, TIMED_MS] = [200, 300];
/** A thread must start and warm up, so it pays only if this much work is left. */
const WORTH_A_THREAD_MS = 1200;
/** A thread also loads the lookup tables again, this many bytes a millisecond. */
const TABLE_BYTES_PER_MS = 10_000;

/** Says after each step how many threads should go on: 0 while that is not yet known. */
function threadChooser({ program, options, settings }: Job, size: number): (position: number) => number {
  if (!program.splittable || settings.maxRows !== undefined) return () => 1;
  if (options.threads) return () => Math.min(options.threads!, MOST_THREADS);
  let from = { time: Date.now(), position: -1 };
  return (position) => {
    const elapsed = Date.now() - from.time;
    if (from.position < 0 && elapsed >= WARM_MS) from = { time: Date.now(), position };
    else if (from.position >= 0 && elapsed >= TIMED_MS - WARM_MS) {
      const remaining = (elapsed * (size - position)) / (position - from.position);
      const extra = Math.floor(remaining / (WORTH_A_THREAD_MS + (program.tableBytes ?? 0) / TABLE_BYTES_PER_MS));
      return extra === 0 ? 1 : Math.min(1 + extra, MOST_BY_DEFAULT, builtin("os").availableParallelism());
    }
    return 0;
  };
}

/** The dialect is known, the first row is behind, and offsets in the text are offsets in the file. */
function isReadyToSplit(job: Job, reader: Reader): boolean {
  return job.counts.written > 0 && reader.gate.spareCells >= 0 && reader.decoder.isUtf8 && reader.ownCells === 0;
}

/** Feeds a file on disk, and shares it among threads where that is possible and pays. */
export async function* feedFile(
  job: Job,
  reader: Reader,
  file: SeekableFile,
  meter: Meter,
  sharing: Sharing | undefined,
): AsyncGenerator<void> {
  const { threads: asked = 0 } = job.options;
  // Threads that were asked for each get a good number of chunks, even of a small file.
  const share = asked > 1 ? Math.ceil(file.size / (32 * asked)) : CHUNK_BYTES;
  const chunkBytes = Math.min(CHUNK_BYTES, Math.max(LEAST_CHUNK_BYTES, share));
  const choose = threadChooser(job, file.size);
  let threads = sharing ? 0 : 1;
  let position = 0;
  let length = -1;
  while (length !== 0 && !reader.isDone) {
    for (let chunks = 0; chunks < CHUNKS_PER_STEP && length !== 0 && !reader.isDone; chunks++) {
      job.advance(() => {
        length = readChunk(reader, file, position, chunkBytes);
      });
      position += length;
      meter.bytes += length;
    }
    yield;
    threads ||= choose(position);
    if (threads < 2 || position >= file.size || !isReadyToSplit(job, reader)) continue;
    position = await split({ job, reader, file, position, chunkBytes, threads, meter }, sharing!);
    threads = 1;
  }
  job.advance(() => reader.finish());
  yield;
}
