import type { Host } from "../contracts/host.js";
import type { Target } from "../contracts/output.js";
import type { Program } from "../contracts/program.js";
import { textsOf } from "../contracts/rows.js";
import { CsvmapError } from "../faults/error.js";
import { levelOf } from "../faults/fault.js";
import { API_VOICE, describeFault } from "../faults/wording.js";
import { Job, type JobListener } from "../job/job.js";
import type { RunOptions } from "../public-types.js";
import type { RowLiteral } from "../write/object-output.js";

/** What a generated module hands to the functions that it exports. */
export interface Mapping {
  readonly program: Program;
  readonly host: Host;
  /** For the main group's rows. */
  readonly rowLiteral?: RowLiteral;
}

/** Each mapper's own types say what its progress has. */
export type AnyRunOptions = RunOptions<string, string, never>;

/** Tells a library's user of a run, in the API's terms. */
export function listenerFor({ onWarning, onReject, onProgress }: AnyRunOptions): JobListener {
  return {
    progress: onProgress as RunOptions["onProgress"],
    warn: (fault) =>
      onWarning?.({ level: levelOf(fault), code: fault.code, message: describeFault(fault, API_VOICE), line: fault.place.line }),
    reject: onReject
      ? (fault, cells) => onReject(Object.assign(new CsvmapError(fault), { line: fault.place.line!, cells: textsOf(cells) }))
      : undefined,
  };
}

export function startJob({ program, host }: Mapping, options: AnyRunOptions, target: Target): Job {
  return new Job({ program, host, options, targets: [target], listener: listenerFor(options) });
}
