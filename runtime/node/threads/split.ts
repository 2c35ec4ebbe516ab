import { pacer } from "../../api/feed.js";
import { CsvmapError, messageOf } from "../../errors.js";
import type { Job } from "../../map/job.js";
import type { Program } from "../../program.js";
import type { Reader } from "../../read/reader.js";
import type { Header } from "../../read/rows.js";
import { attempt, builtin, nodeProcess, type Thread } from "../builtins.js";
import type { SeekableFile } from "../input.js";
import type { Script } from "../own-file.js";
import { type Assignment, pendingBytes, type SharedOutput, skipTo, takeChunks } from "./member.js";
import { COUNTS, FIRST_COUNT, LINE, OFFSET, SAW_NON_ASCII, turnsIn, turnsMemory } from "./turns.js";

const WORKER_FLAG = "--csvmap-worker";

const startWorker = (script: Script, workerData: Assignment): Thread => {
  const isPath = typeof script === "string";
  const options = { eval: !isPath, argv: [WORKER_FLAG], execArgv: [], workerData, resourceLimits: { maxYoungGenerationSizeMb: 8 } };
  return new (builtin("worker_threads").Worker)(isPath ? script : script.source, options);
};

/**
 * Maps the file's plain chunks on several threads. The reader has been given the file up to `position`;
 * this returns the position from which it is to go on.
 */
export const split = async (
  job: Job,
  reader: Reader,
  file: SeekableFile,
  script: Script,
  outputs: readonly SharedOutput[],
  firstHeader: Header,
  position: number,
  chunkBytes: number,
  threads: number,
): Promise<number> => {
  const { counts, state, meter } = job;
  const { input, lookups, disableAsserts, seed } = job.options;
  const { header, spareCells, hasWarned } = reader.gate;
  const memory = turnsMemory();
  const { scanned, written, halt, failure } = turnsIn(memory);
  const bytesBefore = meter.bytes - position;
  const indexBefore = state.index - counts.written;
  const start = [position - pendingBytes(reader), reader.line, state.index];
  scanned.set(start);
  written.set([...start, 0, ...COUNTS.map((key) => counts[key])]);
  const options = { input, lookups, disableAsserts, seed };
  const assignment: Assignment = [memory, file, chunkBytes, [firstHeader, header!], { spareCells, hasWarned }, options, outputs];
  const pace = pacer(job);
  const catchUp = (): void => {
    for (const [place, key] of COUNTS.entries()) counts[key] = written[FIRST_COUNT + place]!;
    meter.bytes = Math.max(meter.bytes, bytesBefore + written[OFFSET]!);
  };
  // Where threads are not allowed, the main one takes every chunk.
  const workers = Array.from({ length: threads - 1 }, () =>
    attempt(() => startWorker(script, assignment))?.on("error", (error) =>
      halt(`a thread failed: ${messageOf(error)}; --threads 1 does without`),
    ),
  );
  const stopWorkers = (): Promise<unknown> => Promise.all(workers.map((worker) => worker?.terminate()));
  try {
    await takeChunks(job.program, assignment, () => {
      catchUp();
      return pace();
    });
    if (failure()) throw new CsvmapError("cannot-write", failure());
  } catch (error) {
    // A thread may be writing, so the files must outlast it.
    halt();
    await stopWorkers();
    throw error;
  }
  void stopWorkers();
  catchUp();
  state.index = indexBefore + counts.written;
  if (written[SAW_NON_ASCII]) reader.decoder.encoding = "utf-8";
  meter.bytes = bytesBefore + written[OFFSET]!;
  skipTo(reader, written[LINE]!);
  return written[OFFSET]!;
};

/** Does a thread's work, if this is one that `split` started. */
export const joinIfWorker = (program: Program): boolean => {
  if (nodeProcess.argv.at(-1) !== WORKER_FLAG || builtin("worker_threads").isMainThread) return false;
  void takeChunks(program, builtin("worker_threads").workerData as Assignment);
  return true;
};
