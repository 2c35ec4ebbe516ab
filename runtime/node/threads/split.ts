import type { Meter } from "../../api/feed.js";
import { CsvmapError, messageOf } from "../../errors.js";
import type { Job } from "../../map/job.js";
import type { Program } from "../../program.js";
import type { Reader } from "../../read/reader.js";
import type { Header } from "../../read/rows.js";
import { builtin, nodeProcess, type Thread } from "../builtins.js";
import type { SeekableFile } from "../input.js";
import type { Script } from "../own-file.js";
import { type Assignment, Member, type SharedOutput } from "./member.js";
import { FILTERED, LINE, OFFSET, READ, SAW_NON_ASCII, SKIPPED, Turns, WRITTEN } from "./turns.js";

const WORKER_FLAG = "--csvmap-worker";

/** What threads need of the run as a whole. */
export interface Sharing {
  readonly outputs: readonly SharedOutput[];
  script(): Script | undefined;
  firstHeader(): Header;
  pace(): Promise<void>;
}

export interface Split {
  readonly job: Job;
  readonly reader: Reader;
  readonly file: SeekableFile;
  /** How much of the file the reader has been given. */
  readonly position: number;
  readonly chunkBytes: number;
  readonly threads: number;
  readonly meter: Meter;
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

/** Maps the file's plain chunks on several threads, and returns the position from which the reader is to go on. */
export async function split({ job, reader, file, position, chunkBytes, threads, meter }: Split, sharing: Sharing): Promise<number> {
  const { outputs, pace } = sharing;
  const script = sharing.script();
  if (!script) return position;
  const { counts, state, options } = job;
  const turns = new Turns();
  const { written } = turns;
  const before = { ...counts, index: state.index, bytes: meter.bytes - position };
  turns.scanned.set([position - reader.pending, reader.line, state.index]);
  written.set(turns.scanned);
  const assignment: Assignment = {
    memory: turns.memory,
    input: file,
    chunkBytes,
    headers: [sharing.firstHeader(), reader.header!],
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
  meter.bytes = before.bytes + written[OFFSET]!;
  reader.skipTo(written[LINE]!);
  return written[OFFSET]!;
}

/** Does a thread's work, if this is one that `split` started. */
export function joinIfWorker(program: Program): boolean {
  if (nodeProcess.argv.at(-1) !== WORKER_FLAG || builtin("worker_threads").isMainThread) return false;
  void new Member(program, builtin("worker_threads").workerData as Assignment).work(async () => {});
  return true;
}
