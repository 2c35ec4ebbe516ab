import { abortable, feedBytes, pacer } from "../api/feed.js";
import { encode } from "../bytes.js";
import { badOption, show } from "../errors.js";
import { createJob, findGroup, readerFor, type Target } from "../map/job.js";
import type { Program } from "../program.js";
import type { Rejection, RunOptions, Summary } from "../public-types.js";
import type { Header } from "../read/rows.js";
import { encodingSink } from "../write/encodings.js";
import { rejectsFormat } from "../write/rejects.js";
import { optionsForName, styleOf, textTarget } from "../write/text-target.js";
import { type Destination, realTarget } from "./destination.js";
import type { FetchRules } from "./download.js";
import { feedFile } from "./feed-file.js";
import { createFileSet } from "./file-set.js";
import { nodeHost } from "./host.js";
import { openInput, totalSize } from "./input.js";
import type { Script } from "./own-file.js";
import type { SharedOutput } from "./threads/member.js";
import { split } from "./threads/split.js";

const REJECTS_PER_WRITE = 1024;

export type GroupPath = readonly [group: string | undefined, path: string];

export interface FileRequest extends FetchRules {
  readonly rejects?: string | undefined;
  readonly summary?: string | undefined;
  /** Take no format from a file's name. */
  readonly ignoresEndings?: boolean | undefined;
  /** What other threads would run, if there is such a thing. */
  script(): Script | undefined;
}

/** Maps files, URLs or standard input to files and pipes. It stops short once nobody reads the outputs, as after `| head`. */
export const runFiles = async (
  program: Program,
  inputs: readonly string[],
  outputs: readonly GroupPath[],
  request: FileRequest,
  options: RunOptions,
  files = createFileSet(),
): Promise<readonly [counts: Summary, isAbandoned?: boolean]> => {
  const { signal } = options;
  const destinations: Destination[] = [];
  const targets: Target[] = [];
  const shared: SharedOutput[] = [];
  const format = rejectsFormat();
  /** A later input may add columns to the rejects' header, so their rows wait in memory until the last has begun. */
  const rejected: string[] = [];
  const headers: Header[] = [];
  try {
    signal?.throwIfAborted();
    for (const [group] of outputs) findGroup(program, group);
    const totalBytes = totalSize(inputs);
    for (const [group, path] of outputs) {
      const style = styleOf(program, options, request.ignoresEndings ? {} : optionsForName(path));
      const destination = await files.open(path);
      destinations.push(destination);
      targets.push(textTarget(group, style, encodingSink(style, destination.write)));
      if (destination.descriptor) shared.push([group, style, destination.name, destination.descriptor]);
    }
    const rejects = request.rejects === undefined ? undefined : await files.open(request.rejects);
    const summary = request.summary === undefined ? undefined : await files.open(request.summary);
    const onReject = rejects ? (rejection: Rejection) => rejected.push(format.row(rejection)) : options.onReject;
    const job = createJob(program, nodeHost, { ...options, onReject }, targets, ({ header, names }) => {
      const line = format.use(names);
      if (headers.push(header) === inputs.length) rejects?.write(encode(line));
    });
    const pace = pacer(job);
    const drainRejects = (): void => {
      while (headers.length === inputs.length && rejected.length)
        rejects!.write(encode(rejected.splice(0, REJECTS_PER_WRITE).join("")));
    };

    for (const location of inputs) {
      const { name, size, chunks, file, close } = await abortable(openInput(location, request), signal);
      try {
        job.meter.totalBytes = inputs.length === 1 ? size : totalBytes;
        const reader = readerFor(job, false, name);
        const steps =
          file && !program.waits
            ? feedFile(job, reader, file, (...share) => {
                const script = shared.length === outputs.length && request.script();
                return script ? split(job, reader, file, script, shared, headers[0]!, ...share) : share[0];
              })
            : feedBytes(job, reader, chunks, undefined, name);
        // A feed that has threads at work must end before their files are closed, and it hears the signal itself.
        while (!(await abortable(steps.next(), file ? undefined : signal)).done) {
          drainRejects();
          await abortable(files.settle(), signal);
          if (destinations.every(({ isAbandoned }) => isAbandoned)) return [job.counts, true];
          await pace();
        }
        // Rejects may take the place of the rejects that they came from, but nothing else may take an input's.
        if (
          file &&
          [summary, !reader.gate.header!.dialect!.ownCells && rejects].some(
            (side) => side && realTarget(side.name) === realTarget(name),
          )
        )
          throw badOption(`--rejects or --summary would overwrite the input ${show(name)}`);
      } finally {
        close();
      }
    }
    job.finish();
    await pace();
    drainRejects();
    summary?.write(encode(`${JSON.stringify(job.counts, null, 2)}\n`));
    await files.commit(signal);
    job.report();
    return [job.counts];
  } catch (error) {
    // A pipe's reader gets the rows before the bad one, wherever the chunk ended.
    if (!signal?.aborted) await files.settle().catch(() => {});
    throw error;
  } finally {
    files.discard();
  }
};
