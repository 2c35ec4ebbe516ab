import type { Program } from "../../contracts/program.js";
import type { Header } from "../../contracts/rows.js";
import { failure } from "../../faults/error.js";
import { pacer } from "../../job/feed.js";
import type { Job } from "../../job/job.js";
import { tableEntries } from "../../options/settle.js";
import type { LookupSource } from "../../public-types.js";
import type { Reader } from "../../read/reader.js";
import type { Learned } from "../../read/row-gate.js";
import { builtin, nodeProcess, type Thread, unless } from "../system/builtins.js";
import type { SeekableFile } from "../system/input.js";
import { type Assignment, Member, type SharedOutput } from "./member.js";
import type { Script } from "./script.js";
import { type Mark, Turns } from "./turns.js";

const WORKER_FLAG = "--csvmap-thread";
/** Permissions, or a limit on processes, may rule threads out. */
const THREADS_REFUSED = ["ERR_ACCESS_DENIED", "ERR_WORKER_INIT_FAILED"];

/** What threads need of a run, whichever of its inputs they share. */
export interface Team {
  readonly script: Script;
  readonly outputs: readonly SharedOutput[];
  readonly firstHeader: Header;
}

export interface SplitRequest extends Team {
  readonly file: SeekableFile;
  /** The reader has been given the file up to here. */
  readonly offset: number;
  readonly learned: Learned;
  readonly chunkBytes: number;
  readonly threads: number;
}

interface WorkerData {
  readonly assignment: Assignment;
  /** The file may be replaced while the thread starts, so the thread checks that it is the same mapper. */
  readonly build: string;
  /** The thread sets its one byte before it takes a chunk. */
  readonly hasJoined: Uint8Array;
}

/** A thread that cannot start is not missed. One that is lost later may have left a chunk half written. */
function startWorker({ code, isPath, build }: Script, assignment: Assignment, turns: Turns): Thread | undefined {
  const workerData: WorkerData = { assignment, build, hasJoined: new Uint8Array(new SharedArrayBuffer(1)) };
  const options = { eval: !isPath, argv: [WORKER_FLAG], execArgv: [], workerData, resourceLimits: { maxYoungGenerationSizeMb: 8 } };
  function onLoss(error: unknown): void {
    if (Atomics.load(workerData.hasJoined, 0) === 1 && !turns.isHalted) turns.halt(error);
  }
  const worker = unless(THREADS_REFUSED, () => new (builtin("worker_threads").Worker)(code, options));
  return worker?.on("error", onLoss).on("exit", () => onLoss("it ended early"));
}

function plainTable(source: LookupSource): LookupSource {
  if (typeof source === "string" || source instanceof Uint8Array) return source;
  return new Map(tableEntries(source));
}

/** Maps the file's plain chunks on several threads, and returns the offset from which the reader is to go on. */
export async function split(job: Job, reader: Reader, request: SplitRequest): Promise<number> {
  const { script, outputs, firstHeader, file, offset, learned, chunkBytes, threads } = request;
  const { counts, state, meter } = job;
  const { input, lookups, disableAsserts } = job.options;
  const bytesBefore = meter.bytes - offset;
  const indexBefore = state.index - counts.written;
  const turns = new Turns();
  const start: Mark = { ...reader.position, offset: offset - reader.pendingBytes, index: state.index };
  turns.setMark("scan", start);
  turns.setMark("write", start);
  turns.addCounts(counts);

  // What the caller gave may be a proxy or a module, which cannot be sent to a thread as it is.
  const tables = Object.entries(lookups ?? {}).map(([name, source]) => [name, source && plainTable(source)]);
  const options = {
    input: JSON.parse(JSON.stringify({ ...input })),
    lookups: Object.fromEntries(tables),
    disableAsserts,
    seed: state.seed,
  };
  const assignment: Assignment = { memory: turns.memory, file, chunkBytes, firstHeader, learned, options, outputs };
  const workers = Array.from({ length: threads - 1 }, () => startWorker(script, assignment, turns));
  const stopWorkers = (): Promise<unknown> => Promise.all(workers.map((worker) => worker?.terminate()));
  const pace = pacer(job);
  try {
    await new Member(job.program, assignment).takeChunks(() => {
      turns.copyCountsTo(counts);
      meter.bytes = Math.max(meter.bytes, bytesBefore + turns.mark("write").offset);
      return pace();
    });
    if (turns.failure !== undefined) throw failure(turns.failure);
  } catch (error) {
    // A thread may be writing, so the files must outlast it.
    turns.halt();
    await stopWorkers();
    throw error;
  }
  void stopWorkers();

  const reached = turns.mark("write");
  turns.copyCountsTo(counts);
  state.index = indexBefore + counts.written;
  meter.bytes = bytesBefore + reached.offset;
  reader.skipTo(reached);
  return reached.offset;
}

/** Does a thread's work, if this is one that `split` started. */
export function joinIfWorker(program: Program, ownBuild: string): boolean {
  if (nodeProcess.argv.at(-1) !== WORKER_FLAG || builtin("worker_threads").isMainThread) return false;
  const { assignment, build, hasJoined } = builtin("worker_threads").workerData as WorkerData;
  if (build !== ownBuild) return true;
  const member = new Member(program, assignment);
  Atomics.store(hasJoined, 0, 1);
  void member.takeChunks();
  return true;
}
