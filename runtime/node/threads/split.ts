import type { WritingProgram } from "../../contracts/program.js";
import type { JobOptions } from "../../contracts/row-state.js";
import type { Header } from "../../contracts/rows.js";
import { failure } from "../../faults/error.js";
import { pacer } from "../../job/feed.js";
import type { Job } from "../../job/job.js";
import { tableEntries } from "../../options/settle.js";
import type { LookupSource } from "../../public-types.js";
import type { Reader } from "../../read/reader.js";
import type { Learned } from "../../read/row-gate.js";
import { builtin, nodeProcess, type Port, type Thread, unless } from "../system/builtins.js";
import type { SeekableFile } from "../system/input.js";
import { type Mark, markOf, readUpTo } from "./mark.js";
import { type Assignment, Member, type SharedOutput } from "./member.js";
import { type Audience, Newsroom } from "./news.js";
import { LONGEST_SEARCH, Scout } from "./scout.js";
import { type OwnFile, type Script, scriptOf } from "./script.js";
import { Turns } from "./turns.js";

const WORKER_FLAG = "--csvmap-thread";
/** Permissions, or a limit on processes, may rule threads out. */
const THREADS_REFUSED = ["ERR_ACCESS_DENIED", "ERR_WORKER_INIT_FAILED"];

/** Whoever can start threads hands these over, so that a library carries none of their code. */
export interface Threads {
  /** What they would run, if there is such a thing. */
  script(): Script | undefined;
  readonly split: (job: Job, reader: Reader, request: SplitRequest) => Promise<number>;
}

/** What threads need of a run, whichever of its inputs they share. */
export interface Team {
  readonly program: WritingProgram;
  readonly script: Script;
  readonly split: Threads["split"];
  readonly outputs: readonly SharedOutput[];
  readonly firstHeader: Header;
  readonly audience: Audience;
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
  readonly port: Port;
}

/** A thread that cannot start is not missed. One that is lost later may have left a chunk half written. */
function startWorker({ code, isPath, build }: Script, assignment: Assignment, turns: Turns, port: Port): Thread | undefined {
  const workerData: WorkerData = { assignment, build, port, hasJoined: new Uint8Array(new SharedArrayBuffer(1)) };
  const resourceLimits = { maxYoungGenerationSizeMb: 8 };
  const options = { eval: !isPath, argv: [WORKER_FLAG], execArgv: [], workerData, transferList: [port], resourceLimits };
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

/** What the caller gave may be a proxy or a module, which cannot be sent to a thread as it is. */
function sendableOptions({ options, state }: Job): JobOptions {
  const tables = Object.entries(options.lookups ?? {}).map(([name, source]) => [name, source && plainTable(source)]);
  return {
    input: JSON.parse(JSON.stringify({ ...options.input })),
    lookups: Object.fromEntries(tables),
    params: Object.fromEntries(state.params ?? []),
    disableAsserts: options.disableAsserts,
    seed: state.seed,
  };
}

/** Has the job map the row group that it is in. Nothing if that group's end is not in sight. */
function finishGroup(job: Job, reader: Reader, { file, offset, learned, outputs }: SplitRequest): Mark | undefined {
  const { program, options } = job;
  if (program.rows.cutting !== "between groups") return markOf(reader, offset);
  const scout = new Scout({ program, options, groups: outputs.map(({ group }) => group), file }).resume(learned);
  const cut = scout.findCut(markOf(reader, offset), LONGEST_SEARCH);
  if (cut) job.advance(() => readUpTo(reader, file, offset, cut.offset));
  if (cut) job.advance(() => job.closeGroup());
  return cut;
}

/** Maps the file on several threads as far as they get, and returns the offset from which the reader is to go on. */
export async function split(job: Job, reader: Reader, request: SplitRequest): Promise<number> {
  const { program, script, outputs, firstHeader, audience, file, offset, learned, chunkBytes, threads } = request;
  const { counts, state, meter } = job;
  const start = finishGroup(job, reader, request);
  if (!start) return offset;
  const bytesBefore = meter.bytes - offset;
  const startIndex = state.index - counts.written;
  const turns = new Turns();
  turns.setMark("scan", start);
  turns.setMark("write", start);
  turns.addCounts(counts);

  const mostRejects = audience.reject && (job.options.maxRejects ?? Number.POSITIVE_INFINITY);
  const options = sendableOptions(job);
  const assignment: Assignment = {
    memory: turns.memory,
    file,
    chunkBytes,
    firstHeader,
    learned,
    options,
    outputs,
    mostRejects,
    tellsKeys: audience.keyWatch?.isOpen ?? false,
    startIndex,
  };
  const newsroom = new Newsroom(audience, turns);
  const workers = Array.from({ length: threads - 1 }, () => startWorker(script, assignment, turns, newsroom.openPort()));
  const stopWorkers = (): Promise<unknown> => Promise.all(workers.map((worker) => worker?.terminate()));
  const pace = pacer(job);
  try {
    await new Member(program, assignment, (bulletin) => newsroom.post(bulletin)).takeChunks(() => {
      turns.copyCountsTo(counts);
      newsroom.tell();
      meter.bytes = Math.max(meter.bytes, bytesBefore + turns.mark("write").offset);
      return pace();
    });
    if (turns.failure !== undefined) throw failure(turns.failure);
    newsroom.tell();
  } catch (error) {
    // A thread may be writing, so the files must outlast it.
    turns.halt();
    await stopWorkers();
    throw error;
  } finally {
    newsroom.close();
  }
  void stopWorkers();
  const reached = turns.mark("write");
  turns.copyCountsTo(counts);
  state.skipToIndex(startIndex + counts.written);
  meter.bytes = bytesBefore + reached.offset;
  reader.skipTo(reached);
  return reached.offset;
}

/** For a mapper that is a file of its own. */
export function threadsFrom(ownFile: OwnFile): Threads {
  return { script: () => scriptOf(ownFile), split };
}

/** Does a thread's work, if this is one that `split` started. */
export function joinIfWorker(program: WritingProgram, ownBuild: string): boolean {
  if (nodeProcess.argv.at(-1) !== WORKER_FLAG || builtin("worker_threads").isMainThread) return false;
  const { assignment, build, hasJoined, port } = builtin("worker_threads").workerData as WorkerData;
  if (build !== ownBuild) return true;
  const member = new Member(program, assignment, (bulletin) => port.postMessage(bulletin));
  Atomics.store(hasJoined, 0, 1);
  void member.takeChunks();
  return true;
}
