import { encode } from "../../base/bytes.js";
import { abortable } from "../../base/waiting.js";
import type { BoundInput } from "../../contracts/columns.js";
import type { InputReader, Style } from "../../contracts/formats.js";
import { findGroup } from "../../contracts/groups.js";
import type { WritingProgram } from "../../contracts/program.js";
import type { JobOptions } from "../../contracts/row-state.js";
import type { Header, RowCells } from "../../contracts/rows.js";
import { cannotJoinParts } from "../../faults/catalogue/command.js";
import { notWorkbook, overwritesInput } from "../../faults/catalogue/options.js";
import { rejectsUnread } from "../../faults/catalogue/system.js";
import { workbookInParts, workbookOnTerminal } from "../../faults/catalogue/workbook-output.js";
import { failure } from "../../faults/error.js";
import type { Fault } from "../../faults/fault.js";
import type { Voice } from "../../faults/wording.js";
import { type Feed, feedBytes, pacer } from "../../job/feed.js";
import { Job, type JobListener } from "../../job/job.js";
import type { SplitOptions, Summary } from "../../public-types.js";
import { csvReaderOf } from "../../read/reader.js";
import { encodingSink } from "../../write/encodings.js";
import { optionsForName, styleOf } from "../../write/style.js";
import { nextTurn } from "../system/builtins.js";
import type { Destination } from "../system/destination.js";
import type { FetchRules } from "../system/download.js";
import type { FileSet } from "../system/file-set.js";
import { nodeHost } from "../system/host.js";
import { type Input, type InputContext, openInput, totalSize } from "../system/input.js";
import { showsOnTerminal } from "../system/standard-streams.js";
import type { SharedOutput } from "../threads/member.js";
import type { Audience } from "../threads/news.js";
import type { Team, Threads } from "../threads/split.js";
import { feedFile } from "./feed-file.js";
import { cuttableFile, enterPart, type Part } from "./parts.js";
import { RejectsFile } from "./rejects-file.js";
import { SplitFiles, splitRuleOf } from "./split-files.js";
import { PLACEHOLDER } from "./split-names.js";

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

export interface FileResult {
  readonly counts: Summary;
  /** It stopped short because nobody reads the outputs any more, as after `| head`. */
  readonly isAbandoned: boolean;
}

interface OpenOutput {
  readonly group: string | undefined;
  readonly style: Style;
  readonly destination: Destination;
}

/** All that a run writes. */
interface OpenFiles {
  readonly outputs: readonly OpenOutput[];
  readonly splits: readonly SplitFiles[];
  readonly rejects: RejectsFile | undefined;
  readonly summary: Destination | undefined;
}

async function openFiles(request: FileRequest): Promise<OpenFiles> {
  const { program, inputs, outputs, options, files, rejects, summary, ignoresEndings, part } = request;
  const isLaterPart = part !== undefined && part.from.offset > 0;
  const rule = splitRuleOf(
    options,
    outputs.map(({ path }) => path),
  );
  function warnOfName(path: string, textFormat: string): void {
    if (!ignoresEndings && /\.xlsx?$/i.test(path)) request.listener.warn(notWorkbook(textFormat).at({ input: path }));
  }
  if (rejects) warnOfName(rejects.path, "csv");
  const opened: OpenOutput[] = [];
  const splits: SplitFiles[] = [];
  for (const { group, path } of outputs) {
    const style = styleOf(program, group, options, ignoresEndings ? {} : optionsForName(path));
    if (style.format !== "xlsx") warnOfName(path, style.format);
    else if (part) throw failure(workbookInParts());
    else if (showsOnTerminal(path)) throw failure(workbookOnTerminal());
    if (part && style.before !== "") throw failure(cannotJoinParts());
    if (rule && path.includes(PLACEHOLDER)) {
      splits.push(new SplitFiles({ program, group, style: { ...style, goesOn: false }, pattern: path, rule, files }));
      continue;
    }
    const destination = await files.open(path, style.gzipLevel);
    opened.push({ group, style: isLaterPart ? { ...style, goesOn: true } : style, destination });
  }
  return {
    outputs: opened,
    splits,
    rejects:
      rejects &&
      new RejectsFile(await files.open(rejects.path), { ...rejects, inputCount: inputs.length, hasHeader: !isLaterPart }),
    summary: summary === undefined ? undefined : await files.open(summary),
  };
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
