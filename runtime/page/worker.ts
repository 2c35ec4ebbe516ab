import { encode } from "../base/bytes.js";
import { namesOf } from "../base/names.js";
import { messageOf } from "../base/show.js";
import { type BoundInput, DEFAULT_GROUP, type Group } from "../contracts/columns.js";
import type { InputReader, Style, Target } from "../contracts/formats.js";
import { findGroup } from "../contracts/groups.js";
import type { Program } from "../contracts/program.js";
import { type RowCells, textsOf } from "../contracts/rows.js";
import { CsvmapError, faultOf } from "../faults/error.js";
import { type Fault, levelOf } from "../faults/fault.js";
import { feedBytes, pacer } from "../job/feed.js";
import { Job, type JobListener } from "../job/job.js";
import type { OutputSettings } from "../options/settle.js";
import type { Progress, RunOptions } from "../public-types.js";
import { webHost } from "../web/host.js";
import { encodingSink } from "../write/encodings.js";
import { RejectsFormat } from "../write/rejects.js";
import { styleOf } from "../write/style.js";
import { MendingSink } from "./mending-sink.js";
import {
  brokenReport,
  type Excerpt,
  type Failure,
  type News,
  type RejectedRow,
  type Remark,
  type Report,
  type Result,
  type Task,
} from "./messages.js";
import { excerptOutput, GrowingFile } from "./outputs.js";
import { describeRejected, placedReason, remarkOn } from "./plain-words.js";
import { lackingColumns, previewsOf, readAnyhow } from "./previews.js";

const MOST_REJECTS_SHOWN = 50;
const PROGRESS_EVERY_MS = 50;

const tell = (news: News): void => postMessage(news);

interface PageOutput {
  readonly file: GrowingFile;
  readonly style: Style;
  readonly excerpt: Excerpt & { readonly group: string };
}

function endingOf({ format, delimiter }: OutputSettings, { layout }: Group): string {
  if (layout === "rows" && format === "csv") return "txt";
  return format === "csv" && delimiter === "\t" ? "tsv" : format;
}

async function* chunksOf(file: File): AsyncGenerator<Uint8Array> {
  const reader = file.stream().getReader();
  for (let step = await reader.read(); !step.done; step = await reader.read()) yield step.value;
}

/** Maps one file, and gathers all that the page shows of it. */
class PageRun implements JobListener {
  private readonly task: Task;
  private readonly job: Job;
  private readonly outputs: readonly PageOutput[];
  private readonly input: Excerpt = { names: [], rows: [] };
  private readonly rejectsFormat = new RejectsFormat(placedReason);
  private readonly rejectsFile = new GrowingFile();
  private readonly rejected: RejectedRow[] = [];
  private readonly warnings: Remark[] = [];
  private readonly notes: string[] = [];
  private lastProgress = 0;

  constructor(program: Program, task: Task, lookups: RunOptions["lookups"]) {
    const groups = namesOf(program.columns.groups).sort(
      (left, right) => Number(right === DEFAULT_GROUP) - Number(left === DEFAULT_GROUP),
    );
    this.task = task;
    this.outputs = groups.map((group) => ({
      file: new GrowingFile(),
      style: styleOf(program, group, { output: task.output }),
      excerpt: { group, names: [], rows: [] },
    }));
    const targets = this.outputs.flatMap(({ file, style, excerpt }): Target[] => [
      program.formats.write(
        excerpt.group,
        style,
        encodingSink(style, (bytes) => file.add(bytes)),
      ),
      { group: excerpt.group, open: (heap, state) => excerptOutput(heap, excerpt, state) },
    ]);
    this.job = new Job({
      program,
      host: webHost,
      options: { input: task.input, params: task.params, lookups },
      targets,
      listener: this,
    });
  }

  begin(bound: BoundInput): void {
    this.rejectsFormat.begin(bound);
    // The mark lets a spreadsheet open it as UTF-8.
    this.rejectsFile.add(encode(`\ufeff${this.rejectsFormat.header()}`));
  }

  readonly warn = (fault: Fault): void => {
    if (levelOf(fault) === "note") this.notes.push(placedReason(fault));
    else this.warnings.push(remarkOn(fault));
  };

  reject(fault: Fault, row: RowCells, bound: BoundInput): void {
    const cells = textsOf(row);
    this.rejectsFile.add(encode(this.rejectsFormat.row(fault, cells, bound)));
    if (this.rejected.length < MOST_REJECTS_SHOWN) this.rejected.push(describeRejected(fault, cells, bound.names));
  }

  progress(progress: Progress): void {
    if (Date.now() - this.lastProgress < PROGRESS_EVERY_MS) return;
    this.lastProgress = Date.now();
    tell({ kind: "progress", progress });
  }

  async report(): Promise<Report> {
    const { job, task, warnings, notes } = this;
    const sink = new MendingSink(job, task.mends, this.input);
    const reader = job.reader(undefined, { sink });
    const fault = await this.map(reader);
    const input = fault ? await readAnyhow(job, task.file) : this.input;
    const outcome = fault ? this.failure(fault, input.names, sink) : this.result();
    const hasEncodingTrouble = [fault, ...warnings].some((some) => some?.code.endsWith("-encoding"));
    const previews =
      fault?.code === "not-csv"
        ? { encodings: [], headerLines: [] }
        : await previewsOf(task.file, { header: reader.header, encoding: reader.encoding, hasEncodingTrouble });
    return { kind: "report", outcome, input, warnings, notes, ...previews };
  }

  /** Returns the fault that ended it, if one did. */
  private async map(reader: InputReader): Promise<Fault | undefined> {
    const { job, task } = this;
    const pace = pacer(job);
    job.meter.totalBytes = task.file.size;
    try {
      for await (const _step of feedBytes(job, reader, { chunks: chunksOf(task.file) })) await pace();
      for (const _step of job.finishing()) await pace();
      return undefined;
    } catch (error) {
      if (error instanceof CsvmapError) return error.fault;
      throw error;
    }
  }

  private failure(fault: Fault, names: readonly string[], { lastMalformed }: MendingSink): Failure {
    const isAboutColumns = fault.code === "unknown-column" || fault.code === "repeated-column";
    const cells = lastMalformed?.line === fault.place.line ? lastMalformed?.cells : undefined;
    return {
      kind: "failed",
      remark: remarkOn(fault),
      lacking: isAboutColumns ? lackingColumns(this.job, names) : [],
      rejected: cells ? [describeRejected(fault, cells, names)] : [],
    };
  }

  private result(): Result {
    const stem = this.task.file.name.replace(/\.[^.]*$/, "");
    const files = this.outputs.map(({ file, style, excerpt: { group } }, position) => ({
      label: position === 0 ? "Save the result" : `Save ${group}`,
      name: `${stem}-${position === 0 ? "mapped" : group}.${endingOf(style, findGroup(this.job.program, group))}`,
      blob: file.finish(),
    }));
    return {
      kind: "done",
      counts: this.job.counts,
      files,
      rejectsFile: { label: "Save the rows that need correcting", name: `${stem}-rejects.csv`, blob: this.rejectsFile.finish() },
      outputs: this.outputs.map(({ excerpt }) => excerpt),
      followsInput: !this.job.program.later && !this.job.program.rows.reorders,
      rejected: this.rejected,
    };
  }
}

async function readTables({ tables }: Task): Promise<RunOptions["lookups"]> {
  const read = [...tables].map(async ([name, file]) => [name, new Uint8Array(await file.arrayBuffer())]);
  return Object.fromEntries(await Promise.all(read));
}

/** A table's fault names the table, which is more than its cause says. */
function reasonOf(error: unknown): string {
  const fault = faultOf(error);
  return fault ? [fault.place.input, fault.place.column, fault.cause].filter(Boolean).join(": ") : messageOf(error);
}

export function servePage(program: Program): void {
  const serve = async (task: Task): Promise<void> => tell(await new PageRun(program, task, await readTables(task)).report());
  addEventListener("message", ({ data }: MessageEvent<Task>) => {
    serve(data).catch((error) => tell(brokenReport(reasonOf(error))));
  });
}
