import { CHUNK_BYTES } from "../../base/bytes.js";
import { namesOf } from "../../base/names.js";
import { DEFAULT_GROUP } from "../../contracts/columns.js";
import type { WritingProgram } from "../../contracts/program.js";
import {
  cannotCutInput,
  cannotSplitParts,
  interrupted,
  largeLastPart,
  limitWithoutRejects,
  outputNeedsFile,
  readingTerminal,
  someRejected,
  wrongFlagValue,
} from "../../faults/catalogue/command.js";
import { failure } from "../../faults/error.js";
import type { Fault } from "../../faults/fault.js";
import type { Voice } from "../../faults/wording.js";
import type { JobListener } from "../../job/job.js";
import { parseSize } from "../../options/kinds.js";
import type { FileRequest, GroupPath } from "../files/file-request.js";
import { cutFile, cuttableFile, type Part, partFromText, partToText } from "../files/parts.js";
import { runFiles } from "../files/run-files.js";
import { nodeProcess } from "../system/builtins.js";
import type { FetchRules } from "../system/download.js";
import { FileSet } from "../system/file-set.js";
import { openInput } from "../system/input.js";
import { isTerminal, STANDARD_STREAM, STDERR, STDIN, STDOUT, showsOnTerminal } from "../system/standard-streams.js";
import { split, type Threads } from "../threads/split.js";
import type { Command } from "./arguments.js";
import { lookupLocations, readLookups } from "./lookups.js";
import { formatTable, sampleRows } from "./preview.js";
import { ProgressLine, summaryText } from "./progress.js";
import { withSignals } from "./signals.js";
import { emit, painter, takesControlCodes } from "./terminal.js";
import { FLAG_VOICE, reportFailure, reportFault } from "./voice.js";

/** What the program that starts a command adds to its flags. */
export interface Launch extends Pick<Threads, "script">, Pick<FileRequest, "ignoresEndings">, Pick<FetchRules, "attempts"> {
  /** For a command with other flags than a mapper's. */
  readonly voice?: Voice;
  /** The files that the program is made of. */
  readonly sources: Iterable<string>;
}

function parseOutput(text: string, groups: readonly string[], main: string): GroupPath {
  // A path with an equals sign passes as one if a slash comes first.
  const group = groups.find((name) => text.startsWith(`${name}=`)) ?? /^([^=/\\]+)=/.exec(text)?.[1];
  const path = group === undefined ? text : text.slice(group.length + 1);
  if (path === "") throw failure(outputNeedsFile(text));
  return { group: group ?? main, path };
}

function chooseOutputs(program: WritingProgram, { outputs = [], group: asked }: Command): GroupPath[] {
  const groups = namesOf(program.columns.groups);
  const main = asked ?? DEFAULT_GROUP;
  const chosen = outputs.map((text) => parseOutput(text, groups, main));
  const needsNoMain = asked === undefined && chosen.length > 0 && !groups.includes(main);
  return needsNoMain || chosen.some(({ group }) => group === main) ? chosen : [{ group: main, path: STANDARD_STREAM }, ...chosen];
}

function readPart({ cut, part: text, inputs, preview, splitBy, splitRows }: Command): Part | undefined {
  if ((cut ?? text) !== undefined && (splitBy ?? splitRows) !== undefined) throw failure(cannotSplitParts());
  if ((cut ?? text) !== undefined && (inputs.length !== 1 || preview)) throw failure(cannotCutInput());
  const part = text === undefined ? undefined : partFromText(text);
  if (text !== undefined && !part) throw failure(wrongFlagValue("part", "a line that --cut printed", text));
  return part;
}

class Execution {
  readonly progress = new ProgressLine();
  private readonly program: WritingProgram;
  private readonly command: Command;
  private readonly launch: Launch;
  private readonly voice: Voice;

  constructor(program: WritingProgram, command: Command, launch: Launch) {
    this.program = program;
    this.command = command;
    this.launch = launch;
    this.voice = launch.voice ?? FLAG_VOICE;
  }

  async run(): Promise<void> {
    const { program, command, launch } = this;
    if (command.maxRejects !== undefined && !command.rejects) throw failure(limitWithoutRejects());
    const tables = lookupLocations(program, command);
    const files = new FileSet({ dryRun: command.dryRun, sources: [...launch.sources, ...tables.values()] });
    const cleanUp = (signal: string): void => {
      files.discard();
      this.progress.clear();
      reportFailure(failure(interrupted(signal)), this.voice);
    };
    await withSignals(cleanUp, () => this.map(files, tables));
  }

  private async map(files: FileSet, tables: ReadonlyMap<string, string>): Promise<void> {
    const { program, command, launch, voice } = this;
    const request: FileRequest = {
      ...launch,
      threads: { script: launch.script, split },
      program,
      inputs: command.inputs.length > 0 ? command.inputs : [STANDARD_STREAM],
      outputs: chooseOutputs(program, command),
      options: { ...command, lookups: await readLookups(tables, command) },
      listener: { warn: (fault) => this.tell(fault) },
      files,
      fetchRules: { timeout: command.timeout, attempts: launch.attempts },
      rejects: command.rejects === undefined ? undefined : { path: command.rejects, voice },
      summary: command.summary,
      part: readPart(command),
      ownsStandardInput: true,
    };
    if (command.cut !== undefined) return this.cut(request, parseSize(command.cut));
    if (command.inputs.length === 0 && isTerminal(STDIN)) this.tell(readingTerminal());
    await (command.preview ? this.preview(request) : this.write(request));
  }

  private tell(fault: Fault): void {
    this.progress.clear();
    if (!this.command.quiet) reportFault(fault, this.voice);
  }

  private async cut({ program, options, inputs, outputs }: FileRequest, partBytes: number): Promise<void> {
    const input = await openInput(inputs[0]!, {});
    try {
      const run = { program, options, groups: outputs.map(({ group }) => group) };
      const parts = cutFile({ ...run, file: cuttableFile(run, input) }, partBytes);
      const { from, end } = parts.at(-1)!;
      if (end - from.offset > 2 * partBytes + CHUNK_BYTES) this.tell(largeLastPart().at({ input: input.name, line: from.line }));
      emit(STDOUT, parts.map((part) => `${partToText(part)}\n`).join(""));
    } finally {
      input.close();
    }
  }

  /** Bad rows are told below the table. Where they would end a run, the last of them ends this one. */
  private async preview(request: FileRequest): Promise<void> {
    const { outputs, rejects } = request;
    const preview = await sampleRows(request, this.command.group ?? outputs[0]!.group);
    const width = isTerminal(STDOUT) ? nodeProcess.stdout.columns : undefined;
    emit(STDOUT, formatTable(preview, width || Number.POSITIVE_INFINITY, painter(STDOUT)));
    for (const [index, { fault }] of preview.bad.entries()) {
      if (rejects) this.tell(fault);
      else if (preview.failure || index < preview.bad.length - 1) reportFailure(failure(fault), this.voice);
      else throw failure(fault);
    }
    if (preview.failure) throw preview.failure;
  }

  private async write(request: FileRequest): Promise<void> {
    const { progress } = this;
    const { quiet, dryRun, rejects } = this.command;
    const showsData = request.outputs.some(({ path }) => showsOnTerminal(path));
    const showsProgress = !quiet && !showsData && takesControlCodes(STDERR);
    const listener: JobListener = { ...request.listener, progress: showsProgress ? (step) => progress.update(step) : undefined };
    const { counts, isAbandoned } = await runFiles({ ...request, listener });
    progress.clear();
    if (isAbandoned) return;
    if (counts.rejected > 0) this.tell(someRejected(counts, dryRun ? undefined : rejects));
    if (!quiet && (dryRun || isTerminal(STDERR)))
      emit(STDERR, `${summaryText(counts, progress.seconds)}${dryRun ? " (dry run)" : ""}\n`);
  }
}

/** Returns the exit status. */
export async function execute(program: WritingProgram, command: Command, launch: Launch): Promise<number> {
  const execution = new Execution(program, command, launch);
  try {
    await execution.run();
    return 0;
  } catch (error) {
    execution.progress.clear();
    return reportFailure(error, launch.voice);
  }
}
