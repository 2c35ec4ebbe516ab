import type { Meter } from "../../api/feed.js";
import { CsvmapError, messageOf } from "../../errors.js";
import type { Job } from "../../map/job.js";
import type { Program } from "../../program.js";
import { CHUNK_BYTES, type Reader } from "../../read/reader.js";
import type { Header } from "../../read/rows.js";
import { builtin, nodeProcess, type Thread } from "../builtins.js";
import type { SeekableFile } from "../input.js";
import type { Script } from "../own-file.js";
import { type Assignment, Member, type SharedOutput } from "./member.js";
import { FILTERED, LINE, OFFSET, READ, SAW_NON_ASCII, SKIPPED, Turns, WRITTEN } from "./turns.js";

const WORKER_FLAG = "--csvmap-worker";
/** A thread must start and warm up before it helps. */
const BYTES_PER_THREAD = 24 * 2 ** 20;
/** Scanning and writing go in turn, so more threads would mostly wait. */
const MOST_BY_DEFAULT = 4;
const MOST_THREADS = 64;
const LEAST_CHUNK_BYTES = 256;

export interface Split {
  readonly job: Job;
  readonly reader: Reader;
  readonly firstHeader: Header;
  readonly file: SeekableFile;
  readonly outputs: readonly SharedOutput[];
  readonly script: Script;
  readonly threads: number;
  readonly meter: Meter;
  pace(): Promise<void>;
}

export function threadCount({ program, options, settings }: Job, size: number): number {
  if (!program.splittable || settings.maxRows !== undefined) return 1;
  if (options.threads) return Math.min(options.threads, MOST_THREADS);
  const worthwhile = Math.min(MOST_BY_DEFAULT, Math.floor(size / BYTES_PER_THREAD));
  return worthwhile < 2 ? 1 : Math.min(worthwhile, builtin("os").availableParallelism());
}

/** Gives every thread a good number of chunks, even of a small file. */
export function chunkSize(size: number, threads: number): number {
  return Math.min(CHUNK_BYTES, Math.max(LEAST_CHUNK_BYTES, Math.ceil(size / (32 * threads))));
}

/** The dialect is known, the first row is behind, and offsets in the text are offsets in the file. */
export function isReadyToSplit(job: Job, reader: Reader): boolean {
  return job.counts.written > 0 && reader.gate.spareCells >= 0 && reader.decoder.isUtf8 && reader.ownCells === 0;
}

function startWorker(script: Script, assignment: Assignment, turns: Turns): Thread[] {
  const { Worker } = builtin("worker_threads");
  const options = {
    eval: "source" in script,
    argv: [WORKER_FLAG],
    execArgv: [],
    workerData: assignment,
    resourceLimits: { maxYoungGenerationSizeMb: 8 },
  };
  try {
    return [
      new Worker("source" in script ? script.source : script.path, options).on("error", (error) =>
        turns.halt(`a thread failed: ${messageOf(error)}; --threads 1 does without`),
      ),
    ];
  } catch {
    // Where threads are not allowed, the main one takes every chunk.
    return [];
  }
}

/** Maps the file's plain chunks on several threads, and leaves the reader where they stopped. */
export async function split({ job, reader, firstHeader, file, outputs, script, threads, meter, pace }: Split): Promise<void> {
  const { counts, state, options } = job;
  const turns = new Turns();
  const { written } = turns;
  const before = { ...counts, index: state.index, bytes: meter.bytes - file.position };
  turns.scanned.set([file.position - reader.pending, reader.line, state.index]);
  written.set(turns.scanned);
  const assignment: Assignment = {
    memory: turns.memory,
    input: file.descriptor,
    chunkBytes: file.chunkBytes,
    headers: [firstHeader, reader.header!],
    spareCells: reader.gate.spareCells,
    hasWarned: reader.gate.hasWarned,
    options: { input: options.input, lookups: options.lookups, disableAsserts: options.disableAsserts, seed: state.seed },
    outputs,
  };
  const catchUp = (): void => {
    counts.read = before.read + written[READ]!;
    counts.written = before.written + written[WRITTEN]!;
    counts.filtered = before.filtered + written[FILTERED]!;
    counts.skipped = before.skipped + written[SKIPPED]!;
    meter.bytes = Math.max(meter.bytes, before.bytes + written[OFFSET]!);
  };
  const workers = Array.from({ length: threads - 1 }).flatMap(() => startWorker(script, assignment, turns));
  try {
    await new Member(job.program, assignment).work(() => {
      catchUp();
      return pace();
    });
    if (turns.failure) throw new CsvmapError("cannot-write", turns.failure);
  } catch (error) {
    // A thread may be writing, so the files must outlast it.
    turns.halt();
    await Promise.all(workers.map((worker) => worker.terminate()));
    throw error;
  }
  for (const worker of workers) void worker.terminate();
  catchUp();
  state.index = before.index + written[WRITTEN]!;
  if (written[SAW_NON_ASCII]) reader.decoder.isUndecided = false;
  file.position = written[OFFSET]!;
  file.chunkBytes = CHUNK_BYTES;
  meter.bytes = before.bytes + file.position;
  reader.skipTo(written[LINE]!);
}

/** Does a thread's work, if this is one that `split` started. */
export function joinIfWorker(program: Program): boolean {
  if (nodeProcess.argv.at(-1) !== WORKER_FLAG || builtin("worker_threads").isMainThread) return false;
  void new Member(program, builtin("worker_threads").workerData as Assignment).work(async () => {});
  return true;
}
