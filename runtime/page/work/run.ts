import type { WritingMapping } from "../../api/mapping.js";
import { encode } from "../../base/bytes.js";
import { withCorrections } from "../../check/corrections.js";
import { Examiner } from "../../check/examiner.js";
import { plainMessage } from "../../check/plain-message.js";
import type { BoundInput } from "../../contracts/columns.js";
import type { InputReader } from "../../contracts/formats.js";
import type { JobOptions } from "../../contracts/row-state.js";
import { type RowCells, textsOf } from "../../contracts/rows.js";
import { CsvmapError } from "../../faults/error.js";
import { type Fault, levelOf } from "../../faults/fault.js";
import { type Feed, feedBytes, pacer } from "../../job/feed.js";
import { Job, type JobListener } from "../../job/job.js";
import type { Progress } from "../../public-types.js";
import { RejectsFormat } from "../../write/rejects.js";
import type { Remark, Report, Result, Survey, Task } from "../messages.js";
import { Causes } from "./causes.js";
import { Corrector } from "./corrector.js";
import { JoinJudge } from "./joins.js";
import { LateFaults, RowPicker } from "./late-rows.js";
import { GrowingFile, noOutputs, type PageOutput, pageOutputs } from "./outputs.js";
import { offersOf, placedReason, remarkOn } from "./plain-words.js";
import { previewHeaderLines, previewsOf } from "./previews.js";
import { RowWatch } from "./row-watch.js";
import { examplesIn, topOfSheet } from "./survey.js";
import { trialOf } from "./trial.js";

const PROGRESS_EVERY_MS = 50;

async function* chunksOf(file: File): AsyncGenerator<Uint8Array> {
  const reader = file.stream().getReader();
  for (let step = await reader.read(); !step.done; step = await reader.read()) yield step.value;
}

function feedFile(job: Job, reader: InputReader, file: File): Feed {
  const slice = async (start: number, end: number): Promise<Uint8Array> =>
    new Uint8Array(await file.slice(start, end).arrayBuffer());
  return feedBytes(job, reader, { chunks: chunksOf(file), slices: { size: file.size, slice } });
}

const isAboutEncoding = ({ code, advice }: Fault): boolean =>
  code.endsWith("-encoding") || advice.some((some) => typeof some !== "string" && "input.encoding" in some.set);

/** Maps one file to all outputs at once, and gathers what the page shows of it. Only bad rows become objects. */
export class PageRun implements JobListener {
  private readonly mapping: WritingMapping;
  private readonly task: Task;
  private readonly tellProgress: (progress: Progress) => void;
  private readonly job: Job;
  private readonly examiner: Examiner;
  private readonly corrector: Corrector;
  private readonly watch: RowWatch;
  private readonly reader: InputReader;
  private readonly outputs: readonly PageOutput[];
  private readonly rejectsFormat = new RejectsFormat(placedReason);
  private readonly rejectsFile = new GrowingFile();
  private readonly rejectedLines: number[] = [];
  /** The faults of the rows that the examiner has not yet handed over, by their lines. */
  private readonly faults = new Map<number, Fault>();
  private readonly told: Fault[] = [];
  private readonly late = new LateFaults();
  private input: BoundInput | undefined;
  private causes: Causes | undefined;
  private lastProgress = 0;

  constructor(mapping: WritingMapping, task: Task, options: JobOptions, tellProgress: (progress: Progress) => void) {
    const { program, host } = mapping;
    this.mapping = mapping;
    this.task = task;
    this.tellProgress = tellProgress;
    this.examiner = new Examiner(program);
    this.outputs = pageOutputs(program, task.output);
    const targets = this.outputs.flatMap((output) => output.targets);
    this.corrector = new Corrector(task.file, task.corrections);
    const corrected = withCorrections(this.late.watching(this.examiner.program), this.corrector.overlay);
    this.job = new Job({ program: corrected, host, options, targets, listener: this });
    this.watch = new RowWatch(this.job, this.corrector);
    this.reader = this.job.reader(task.file.name, { sink: this.watch });
  }

  begin(bound: BoundInput): void {
    this.input = bound;
    this.causes = new Causes(bound.header);
    this.rejectsFormat.begin(bound);
    // The mark lets a spreadsheet open it as UTF-8.
    this.rejectsFile.add(encode(`\ufeff${this.rejectsFormat.header()}`));
  }

  readonly warn = (fault: Fault): void => void this.told.push(fault);

  reject(fault: Fault, row: RowCells, bound: BoundInput): void {
    const line = fault.place.line!;
    this.rejectsFile.add(encode(this.rejectsFormat.row(fault, textsOf(row), bound)));
    if (line <= this.watch.firstRows.at(-1)!.line) this.rejectedLines.push(line);
    if (fault.code !== "group-rejected") this.watch.usualRows.delete(line);
    this.faults.set(line, fault);
    this.examiner.reject(fault, row, bound);
  }

  progress(progress: Progress): void {
    if (Date.now() - this.lastProgress < PROGRESS_EVERY_MS) return;
    this.lastProgress = Date.now();
    this.tellProgress(progress);
  }

  async report(seen: Survey): Promise<Report> {
    const { mapping, task, job, reader, corrector, told } = this;
    const ending = await this.map();
    const [firstLate] = this.late.byLine.values();
    const fault = ending ?? firstLate;
    if (firstLate) await this.addLateRows();
    const { header } = reader;
    const isGuessed = told.some(isAboutEncoding);
    const isEncodingInDoubt = isGuessed || (fault !== undefined && isAboutEncoding(fault));
    const previews = await this.previews(seen, fault, isEncodingInDoubt);
    const isEncodingGuessed = isGuessed && previews.encodings.some(({ isInUse }) => !isInUse);
    let examples: Promise<string[]> | undefined;
    const exampleOf = async (position: number): Promise<string | undefined> => {
      examples ??= examplesIn(mapping, task.file, { ...job.options, corrections: corrector.overlay });
      return (await examples)[position];
    };
    const judge = (): JoinJudge =>
      new JoinJudge(header!, [...this.watch.usualRows.values()], trialOf(mapping, job.options, header!));
    const remarks = told.filter((some) => !(isEncodingGuessed && isAboutEncoding(some)));
    return {
      kind: "report",
      ...seen,
      ...previews,
      ...(!fault && { input: { names: header!.names, rows: this.watch.firstRows } }),
      outcome: fault ? { kind: "failed", ...remarkOn(fault), isLate: fault === firstLate } : this.result(),
      version: corrector.version,
      causes: (await this.causes?.list(judge, exampleOf)) ?? [],
      uses: corrector.uses,
      warnings: remarks.filter((some) => levelOf(some) === "warning").flatMap((some) => this.warningOf(some)),
      notes: remarks.filter((some) => levelOf(some) === "note").map(placedReason),
      isEncodingGuessed,
    };
  }

  private async previews({ sheet }: Survey, fault: Fault | undefined, isEncodingInDoubt: boolean): ReturnType<typeof previewsOf> {
    const { file } = this.task;
    const { header, encoding } = this.reader;
    if (sheet !== undefined)
      return { encodings: [], headerLines: previewHeaderLines(await topOfSheet(this.mapping, file, sheet), header?.line) };
    const isText = !["not-csv", "bad-workbook", "workbook-too-large", "unknown-sheet", "empty-input"].includes(fault?.code ?? "");
    return isText
      ? previewsOf(file, { headerLine: header?.line, encoding, isEncodingInDoubt })
      : { encodings: [], headerLines: [] };
  }

  /** Returns the fault that ended it, if one did. */
  private async map(): Promise<Fault | undefined> {
    const { job, reader } = this;
    const { file } = this.task;
    const pace = pacer(job);
    job.meter.totalBytes = file.size;
    try {
      for (const steps of [feedFile(job, reader, file), job.finishing()]) {
        for await (const _step of steps) {
          this.sortBadRows();
          await pace();
        }
      }
      return undefined;
    } catch (error) {
      if (!(error instanceof CsvmapError)) throw error;
      this.addFatalRow(error.fault);
      return error.fault;
    } finally {
      this.sortBadRows();
    }
  }

  private sortBadRows(): void {
    for (const row of this.examiner.takeBadRows()) {
      const fault = this.faults.get(row.line);
      this.faults.delete(row.line);
      this.causes!.add(row, this.corrector.printOf(row), row.issues, () => (fault ? offersOf(fault) : []));
    }
  }

  /** A malformed row ends the run where it is not known which total would lack it. It can be corrected all the same. */
  private addFatalRow(fault: Fault): void {
    const row = this.watch.lastMalformed;
    if (!row || row.line !== fault.place.line) return;
    const complaint = { code: fault.code, message: plainMessage(fault), value: fault.value, position: undefined };
    this.causes!.add(row, this.corrector.printOf(row), [complaint], () => []);
  }

  /** Keeping every row's cells for this would cost more than reading the file again. */
  private async addLateRows(): Promise<void> {
    const { mapping, task, late } = this;
    const { program, host } = mapping;
    const job = new Job({ program, host, options: this.job.options, targets: noOutputs(program), listener: { warn() {} } });
    const corrector = new Corrector(task.file, task.corrections);
    const sink = new RowPicker(job.state, corrector, late.byLine, (row) =>
      this.causes!.add(row, corrector.printOf(row), [late.complaintOf(row, this.input!)], () => []),
    );
    try {
      for await (const _step of feedFile(job, job.reader(task.file.name, { sink }), task.file));
    } catch (error) {
      // The run has met the same fault, and tells of it.
      if (!(error instanceof CsvmapError)) throw error;
    }
  }

  /** The reader has also seen the rows that the user has left out, and nothing need be said of those. */
  private warningOf(fault: Fault): Remark[] {
    const { code, place } = fault;
    const { firstShortLine, lastLine } = this.watch;
    if (code === "total-row" && place.line! > lastLine) return [];
    if (code !== "short-row" || !this.corrector.has(place.line!)) return [remarkOn(fault)];
    return firstShortLine === undefined ? [] : [remarkOn(fault.at({ line: firstShortLine, column: undefined }))];
  }

  private result(): Result {
    const { program, counts } = this.job;
    const { leftOut } = this.corrector;
    const isPart = this.reader.header!.isRejectsFile === true;
    const stem = this.task.file.name.replace(/\.[^.]*$/, "");
    return {
      kind: "done",
      counts: { ...counts, skipped: counts.skipped - leftOut.size },
      outputs: this.outputs.map((output) => output.finish(stem)),
      rejectsFile: { name: `${stem}-rejects.csv`, blob: this.rejectsFile.finish() },
      followers: this.causes!.followers,
      isPart,
      followsInput: !program.later && !program.rows.reorders,
      rejectedLines: this.rejectedLines,
      leftOutLines: this.watch.firstRows.map(({ line }) => line).filter((line) => leftOut.has(line)),
      leftOut: leftOut.size,
    };
  }
}
