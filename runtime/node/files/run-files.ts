import { encode } from "../../base/bytes.js";
import { abortable } from "../../base/waiting.js";
import type { BoundInput } from "../../contracts/columns.js";
import type { InputReader } from "../../contracts/formats.js";
import { findGroup } from "../../contracts/groups.js";
import type { Header, RowCells } from "../../contracts/rows.js";
import { overwritesInput } from "../../faults/catalogue/options.js";
import { rejectsUnread } from "../../faults/catalogue/system.js";
import { failure } from "../../faults/error.js";
import type { Fault } from "../../faults/fault.js";
import { feedBytes, pacer } from "../../job/feed.js";
import { Job, type JobListener } from "../../job/job.js";
import type { Summary } from "../../public-types.js";
import { csvReaderOf } from "../../read/reader.js";
import { encodingSink } from "../../write/encodings.js";
import { nextTurn } from "../system/builtins.js";
import { nodeHost } from "../system/host.js";
import { type Input, type InputContext, openInput, totalSize } from "../system/input.js";
import type { SharedOutput } from "../threads/member.js";
import type { Audience } from "../threads/news.js";
import type { Team } from "../threads/split.js";
import { feedFile } from "./feed-file.js";
import type { FileRequest } from "./file-request.js";
import { type OpenFiles, openFiles } from "./open-files.js";
import { cuttableFile, enterPart } from "./parts.js";
import type { RejectsFile } from "./rejects-file.js";

export interface FileResult {
  readonly counts: Summary;
  /** It stopped short because nobody reads the outputs any more, as after `| head`. */
  readonly isAbandoned: boolean;
}

class FileRun {
  private readonly request: FileRequest;
  private readonly open: OpenFiles;
  private readonly job: Job;
  private readonly pace: () => Promise<void>;
  private readonly listener: JobListener;
  private firstHeader: Header | undefined;
  private bound: BoundInput | undefined;
  private hasWarnedOfRejects = false;

  constructor(request: FileRequest, open: OpenFiles) {
    const { program, options } = request;
    const { outputs, splits, rejects } = open;
    const listener: JobListener = {
      ...request.listener,
      ...(rejects && { reject: (fault, cells, input) => this.reject(rejects, fault, cells, input) }),
      begin: (input) => {
        this.firstHeader ??= input.header;
        this.bound = input;
        rejects?.begin(input);
      },
    };
    const targets = outputs.map(({ group, style, destination }) =>
      program.write(group, style, encodingSink(style, destination.write)),
    );
    targets.push(...splits.map((split) => split.target()));
    this.request = request;
    this.open = open;
    this.listener = listener;
    this.job = new Job({ program, host: nodeHost, options, targets, listener });
    this.pace = pacer(this.job);
  }

  async run(totalBytes: number | undefined): Promise<FileResult> {
    const { job, open } = this;
    const { inputs, options, files, fetchRules, ownsStandardInput } = this.request;
    const { signal } = options;
    const context: InputContext = { ownsStandardInput, appendedSize: (identity) => files.sizeBeforeAppending(identity) };
    const feed = this.request.feed?.(job);
    while (feed && !(await abortable(feed.next(), signal)).done)
      if (!(await this.keepUp())) return { counts: job.counts, isAbandoned: true };
    for (const location of inputs) {
      const opening = openInput(location, { ...fetchRules, signal }, context);
      const input = await abortable(opening, signal, ({ close }) => close());
      job.meter.totalBytes = inputs.length === 1 ? input.size : totalBytes;
      await this.map(input).finally(input.close);
      if (this.isAbandoned) return { counts: job.counts, isAbandoned: true };
    }
    for (const _step of job.finishing()) if (!(await this.keepUp())) return { counts: job.counts, isAbandoned: true };
    for (const split of open.splits) split.close(this.listener.warn);
    await this.pace();
    open.rejects?.drain();
    open.summary?.write(encode(`${JSON.stringify(job.counts, null, 2)}\n`));
    await abortable(files.close(), signal);
    if (open.rejects?.destination.isAbandoned && job.counts.rejected > 0)
      throw failure(rejectsUnread(), { input: open.rejects.destination.name });
    // Ctrl-C also ends whatever feeds a pipe, and that must not pass for the end of the input.
    await nextTurn();
    await nextTurn();
    signal?.throwIfAborted();
    files.commit();
    job.reportProgress();
    return { counts: job.counts, isAbandoned: false };
  }

  private reject(rejects: RejectsFile, fault: Fault, cells: RowCells, input: BoundInput): void {
    const { warnOfRejects } = this.request.program.formats;
    if (warnOfRejects && input.header.sheet !== undefined && !this.hasWarnedOfRejects) {
      this.hasWarnedOfRejects = true;
      this.listener.warn(warnOfRejects().at({ input: rejects.destination.name }));
    }
    rejects.add(fault, cells, input);
  }

  private get isAbandoned(): boolean {
    return this.open.splits.length === 0 && this.open.outputs.every(({ destination }) => destination.isAbandoned);
  }

  private async map(input: Input): Promise<void> {
    const { job } = this;
    const { signal } = job.options;
    for (const split of this.open.splits) split.protect(input);
    const { part, outputs, files } = this.request;
    const request = job.readerRequest(input.name, { declared: input.charset });
    // Only CSV can be read straight from its file, in parts and by threads.
    const csv = input.file || part ? csvReaderOf(job.program.formats, request) : undefined;
    const reader = csv ?? job.program.formats.read(request);
    const file = job.program.rows.waits ? undefined : input.file;
    if (part && csv) {
      const run = { program: job.program, options: job.options, groups: outputs.map(({ group }) => group) };
      enterPart(csv, part, { ...run, file: cuttableFile(run, input) });
      const isReplaced = this.open.outputs.some(({ destination }) => input.identity && files.replaces(destination, input.identity));
      if (isReplaced) throw failure(overwritesInput("output", input.name));
    }
    const feed = file && csv ? feedFile(job, csv, file, () => this.team(), part) : feedBytes(job, reader, input);
    // A feed that has threads at work must end before their files are closed, and it hears the signal itself.
    while (!(await abortable(feed.next(), file ? undefined : signal)).done) if (!(await this.keepUp())) return;
    this.protect(input, reader);
  }

  /** Waits for the outputs between two steps of the run. Returns whether anyone still reads them. */
  private async keepUp(): Promise<boolean> {
    this.open.rejects?.drain();
    await abortable(this.request.files.keepUp(), this.job.options.signal);
    if (this.isAbandoned) return false;
    await this.pace();
    return true;
  }

  /** Rejects may take the place of the rejects that they came from, if all of those were read. Nothing else may take an input's. */
  private protect({ name, identity }: Input, { header, isDone }: InputReader): void {
    const { files } = this.request;
    const { rejects, summary } = this.open;
    if (identity === undefined) return;
    // What the run writes has neither the other sheets nor the formulas.
    if (header?.sheet !== undefined && this.open.outputs.some(({ destination }) => files.replaces(destination, identity)))
      throw failure(overwritesInput("output", name));
    if (files.replaces(summary, identity)) throw failure(overwritesInput("summary", name));
    if (files.replaces(rejects?.destination, identity) && (isDone || !header?.isRejectsFile))
      throw failure(overwritesInput("rejects", name));
  }

  /** Threads can write only text, to plain files. */
  private team(): Team | undefined {
    const { program, threads } = this.request;
    if (!threads || this.open.splits.length > 0) return undefined;
    const outputs: SharedOutput[] = [];
    for (const { group, style, destination } of this.open.outputs) {
      if (destination.descriptor === undefined || style.format === "xlsx") return undefined;
      outputs.push({ group, style, name: destination.name, descriptor: destination.descriptor });
    }
    const { rejects } = this.open;
    const script = rejects && rejects.destination.descriptor === undefined ? undefined : threads.script();
    const { warn, reject } = this.listener;
    const { keyWatch } = this.job;
    const audience: Audience = { warn, keyWatch, reject: reject && ((fault, cells) => reject(fault, cells, this.bound!)) };
    return script && { program, script, split: threads.split, outputs, audience, firstHeader: this.firstHeader! };
  }
}

/** Maps files, URLs or standard input to files and pipes. */
export async function runFiles(request: FileRequest): Promise<FileResult> {
  const { program, inputs, outputs, files } = request;
  const { signal } = request.options;
  try {
    signal?.throwIfAborted();
    for (const { group } of outputs) findGroup(program, group);
    const totalBytes = totalSize(inputs);
    return await new FileRun(request, await openFiles(request)).run(totalBytes);
  } catch (error) {
    // A pipe's reader gets the rows before the bad one, wherever the chunk ended. If that fails too, the first error is the one to tell.
    if (!signal?.aborted) await files.settle().catch(() => {});
    throw error;
  } finally {
    files.discard();
  }
}
