import { CHUNK_BYTES } from "../bytes.js";
import type { Job } from "../map/job.js";
import type { Reader } from "../read/reader.js";
import { builtin } from "./builtins.js";
import { readChunk, type SeekableFile } from "./input.js";

/** Has threads go on from a position, if the run allows that, and gives the position where they stopped. */
type Share = (position: number, chunkBytes: number, threads: number) => Promise<number> | number;

/** Says after each step how many threads should go on: 0 while that is not yet known. */
const threadChooser = (program: Job["program"], size: number): ((position: number) => number) => {
  let began = Date.now();
  let from = 0;
  return (position) => {
    const elapsed = Date.now() - began;
    if (elapsed < (from ? TIMED_MS : WARM_MS)) return 0;
    if (!from) {
      began = Date.now();
      from = position;
      return 0;
    }
    const remaining = (elapsed * (size - position)) / (position - from);
    const extra = Math.floor(remaining / (WORTH_A_THREAD_MS + (program.tableBytes ?? 0) / TABLE_BYTES_PER_MS));
    return extra ? Math.min(1 + extra, MOST_BY_DEFAULT, builtin("os").availableParallelism()) : 1;
  };
};

/** Other encodings pass through strings, which are cheap only while they are small. */
const TRANSCODED_CHUNK_BYTES = 1 << 15;
/** Scanning and writing go in turn, so more threads would mostly wait. */
const MOST_BY_DEFAULT = 4;
/** The pace is taken once V8 has had time to optimise the row code. */
const WARM_MS = 200;
const TIMED_MS = 100;
/** A thread must start and warm up, so it pays only if this much work is left. */
const WORTH_A_THREAD_MS = 1200;
/** A thread also loads the lookup tables again, this many bytes a millisecond. */
const TABLE_BYTES_PER_MS = 10_000;
const CHUNKS_PER_STEP = 4;
const LEAST_CHUNK_BYTES = 256;
const MOST_THREADS = 64;

const isUtf8 = ({ decoder }: Reader): boolean => (decoder.encoding || "utf-8") === "utf-8";

/** The dialect is known, the first row is behind, and offsets in the text are offsets in the file. */
const isReadyToSplit = ({ counts }: Job, reader: Reader): boolean =>
  counts.written > 0 && reader.gate.spareCells >= 0 && isUtf8(reader);

/** Feeds a file on disk, and shares it among threads where that is possible and pays. */
export async function* feedFile(job: Job, reader: Reader, file: SeekableFile, share: Share): AsyncGenerator<void> {
  const { program, options, settings, meter } = job;
  const [, , size] = file;
  const choose = threadChooser(program, size);
  let threads = program.splittable && settings.maxRows === undefined ? Math.min(options.threads ?? 0, MOST_THREADS) : 1;
  // Threads that were asked for each get a good number of chunks, even of a small file.
  const chunkBytes =
    threads > 1 ? Math.min(CHUNK_BYTES, Math.max(LEAST_CHUNK_BYTES, Math.ceil(size / (32 * threads)))) : CHUNK_BYTES;
  let position = 0;
  for (let [chunks, length] = [1, -1]; length && !reader.gate.isDone(); chunks++) {
    job.advance(() => {
      length = readChunk(reader, file, position, isUtf8(reader) ? chunkBytes : TRANSCODED_CHUNK_BYTES);
    });
    position += length;
    meter.bytes += length;
    if (chunks % CHUNKS_PER_STEP) continue;
    yield;
    threads ||= choose(position);
    if (threads < 2 || position >= size || !isReadyToSplit(job, reader)) continue;
    position = await share(position, chunkBytes, threads);
    threads = 1;
  }
  yield job.advance(reader.push);
}
