import { abortable, feedBytes, type Meter, metered, pacer, reportProgress } from "../api/feed.js";
import { unpack } from "../api/sources.js";
import { encode } from "../bytes.js";
import { show } from "../errors.js";
import { checkGroup, Job } from "../map/job.js";
import { badOption } from "../options.js";
import type { Program } from "../program.js";
import type { RunOptions, Summary } from "../public-types.js";
import type { Header } from "../read/rows.js";
import { optionsForName, outputSettings, portionOf, textTarget } from "../write/text-target.js";
import { type Destination, realTarget } from "./destination.js";
import type { FetchRules } from "./download.js";
import { feedFile } from "./feed-file.js";
import { FileSet } from "./file-set.js";
import { nodeHost } from "./host.js";
import { type Input, openInput, totalSize } from "./input.js";
import type { Script } from "./own-file.js";
import { RejectsFile } from "./rejects-file.js";
import type { SharedOutput } from "./threads/member.js";

export interface FileRequest extends FetchRules {
  readonly inputs: readonly string[];
  readonly outputs: readonly { readonly group: string | undefined; readonly path: string }[];
  readonly rejects?: string | undefined;
  readonly summary?: string | undefined;
  readonly dryRun?: boolean | undefined;
  /** Take no format from a file's name. */
  readonly ignoresEndings?: boolean | undefined;
  /** What other threads would run, if there is such a thing. */
  script(): Script | undefined;
}

/** Maps files, URLs or standard input to files and pipes. */
export class FileRun {
  readonly files: FileSet;
  private readonly program: Program;
  private readonly request: FileRequest;
  private readonly options: RunOptions;
  private readonly outputs: (SharedOutput & { destination: Destination })[] = [];
  private rejects: RejectsFile | undefined;
  private firstHeader: Header | undefined;

  constructor(program: Program, request: FileRequest, options: RunOptions) {
    const { outputs, rejects, summary, dryRun = false } = request;
    for (const { group } of outputs) checkGroup(program, group);
    this.files = new FileSet(
      [...outputs.map(({ path }) => path), ...[rejects, summary].filter((path) => path !== undefined)],
      dryRun,
    );
    this.program = program;
    this.request = request;
    this.options = options;
  }

  /** Whether nobody reads the outputs any more, as after `| head`. */
  get isAbandoned(): boolean {
    return this.outputs.every(({ destination }) => destination.isAbandoned);
  }

  async run(): Promise<Summary> {
    const { request, files, options } = this;
    try {
      options.signal?.throwIfAborted();
      const meter: Meter = { bytes: 0, totalBytes: totalSize(request.inputs) };
      const job = await this.createJob();
      const summary = request.summary === undefined ? undefined : await files.open(request.summary);
      for (const location of request.inputs) {
        const input = await abortable(openInput(location, request), options.signal);
        if (request.inputs.length === 1) meter.totalBytes = input.size;
        await this.mapInput(job, input, meter).finally(() => input.close());
        if (this.isAbandoned) return job.counts;
      }
      job.finish();
      await pacer(job, meter)();
      this.rejects?.drain();
      summary?.write(encode(`${JSON.stringify(job.counts, null, 2)}\n`));
      await files.commit(options.signal);
      reportProgress(job, meter);
      return job.counts;
    } catch (error) {
      // A pipe's reader gets the rows before the bad one, wherever the chunk ended.
      if (!options.signal?.aborted) await files.all("settle").catch(() => {});
      throw error;
    } finally {
      files.discard();
    }
  }

  private async createJob(): Promise<Job> {
    const { program, request, files, options, outputs } = this;
    for (const { group, path } of request.outputs) {
      const settings = outputSettings(program, options, request.ignoresEndings ? undefined : optionsForName(path));
      const destination = await files.open(path);
      outputs.push({ group, settings, destination, name: destination.name, descriptor: destination.descriptor });
    }
    const rejects =
      request.rejects === undefined ? undefined : new RejectsFile(await files.open(request.rejects), request.inputs.length);
    const targets = outputs.map(({ group, settings, destination }) =>
      textTarget(program, group, { settings, portion: portionOf(options), sink: (bytes) => destination.write(bytes) }),
    );
    this.rejects = rejects;
    return new Job(
      program,
      nodeHost,
      rejects ? { ...options, onReject: (rejection) => rejects.add(rejection) } : options,
      targets,
      (input) => {
        this.firstHeader ??= input.header;
        rejects?.use(input);
      },
    );
  }

  private async mapInput(job: Job, { name, chunks, file }: Input, meter: Meter): Promise<void> {
    const { files, options, request } = this;
    const reader = job.reader(name);
    const pace = pacer(job, meter);
    const canShare = this.outputs.every(
      ({ descriptor }, index) => descriptor !== undefined || !files.isWritten(request.outputs[index]!.path),
    );
    const outputs = this.outputs.map(({ destination: _, ...shared }) => shared);
    const sharing = canShare ? { outputs, script: request.script, firstHeader: () => this.firstHeader!, pace } : undefined;
    const steps =
      file && !job.program.waits
        ? feedFile(job, reader, file, meter, sharing)
        : feedBytes(job, reader, unpack(nodeHost, metered(chunks, meter), name));
    // A feed that has threads at work must end before their files are closed, and it hears the signal itself.
    while (!(await abortable(steps.next(), file ? undefined : options.signal)).done) {
      this.rejects?.drain();
      await abortable(files.all("settle"), options.signal);
      if (this.isAbandoned) return;
      await pace();
    }
    // Rejects may take the place of the rejects that they came from, but nothing else may take an input's.
    const sideFiles = [request.summary, reader.ownCells === 0 ? request.rejects : undefined].filter((path) => path !== undefined);
    if (file && sideFiles.some((path) => realTarget(path) === realTarget(name)))
      throw badOption(`--rejects or --summary would overwrite the input ${show(name)}`);
  }
}
