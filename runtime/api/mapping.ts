import type { Target } from "../contracts/formats.js";
import type { Host } from "../contracts/host.js";
import type { Program, WritingProgram } from "../contracts/program.js";
import type { JobOptions } from "../contracts/row-state.js";
import { type RowCells, textsOf } from "../contracts/rows.js";
import { CsvmapError } from "../faults/error.js";
import { type Fault, levelOf } from "../faults/fault.js";
import { API_VOICE, describeFault } from "../faults/wording.js";
import { Job, type JobListener } from "../job/job.js";
import type { Rejection, RunOptions, Warning } from "../public-types.js";
import type { RowLiteral } from "../write/object-output.js";
import type { ListenerPromises } from "./listener-promises.js";

/** What a generated module hands to the functions that it exports. */
export interface Mapping {
  readonly program: Program;
  readonly host: Host;
  /** For the main group's rows. */
  readonly rowLiteral?: RowLiteral;
}

/** For those that write text. */
export interface WritingMapping extends Mapping {
  readonly program: WritingProgram;
}

/** Each mapper's own types say what its progress has. */
export type AnyRunOptions = RunOptions<string, string, never> & Pick<JobOptions, "params">;

export function toWarning(fault: Fault): Warning {
  return { level: levelOf(fault), code: fault.code, message: describeFault(fault, API_VOICE), line: fault.place.line };
}

function toRejection(fault: Fault, cells: RowCells): Rejection {
  return Object.assign(new CsvmapError(fault), { line: fault.place.line!, cells: textsOf(cells) });
}

/** Tells a library's user of a run, in the API's terms. */
export function listenerFor({ onWarning, onReject, onProgress }: AnyRunOptions, promises: ListenerPromises): JobListener {
  return {
    progress: onProgress ? (step) => promises.watch(onProgress(step as never)) : undefined,
    warn: (fault) => promises.watch(onWarning?.(toWarning(fault))),
    reject: onReject ? (fault, cells) => promises.watch(onReject(toRejection(fault, cells))) : undefined,
  };
}

export function startJob(
  { program, host }: Mapping,
  options: AnyRunOptions,
  target: Target,
  promises: ListenerPromises,
  reject?: JobListener["reject"],
): Job {
  const listener = listenerFor(options, promises);
  return new Job({ program, host, options, targets: [target], listener: reject ? { ...listener, reject } : listener });
}
