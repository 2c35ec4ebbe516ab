import type { WritingProgram } from "../../contracts/program.js";
import type { JobOptions } from "../../contracts/row-state.js";
import type { Voice } from "../../faults/wording.js";
import type { Feed } from "../../job/feed.js";
import type { Job, JobListener } from "../../job/job.js";
import type { SplitOptions } from "../../public-types.js";
import type { FetchRules } from "../system/download.js";
import type { FileSet } from "../system/file-set.js";
import type { Threads } from "../threads/split.js";
import type { Part } from "./parts.js";

export interface GroupPath {
  /** None for the default group. */
  readonly group: string | undefined;
  readonly path: string;
}

export interface FileRequest {
  readonly program: WritingProgram;
  /** Paths, URLs, or `-`. */
  readonly inputs: readonly string[];
  /** In place of those, for rows that come from no file. */
  readonly feed?: ((job: Job) => Feed) | undefined;
  readonly outputs: readonly GroupPath[];
  readonly options: JobOptions & SplitOptions;
  readonly listener: JobListener;
  readonly files: FileSet;
  readonly fetchRules?: FetchRules;
  /** Where the rejected rows go, and how their errors are worded. */
  readonly rejects?: { readonly path: string; readonly voice: Voice } | undefined;
  readonly summary?: string | undefined;
  /** Map only this part of the one input. */
  readonly part?: Part | undefined;
  /** No other code in this process reads standard input. */
  readonly ownsStandardInput?: boolean | undefined;
  /** Take no format from a file's name. */
  readonly ignoresEndings?: boolean | undefined;
  readonly threads: Threads | undefined;
}
