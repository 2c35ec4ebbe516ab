import { DEFAULT_GROUP, outputGroups } from "../../bind/layout.js";
import { messageOf, show } from "../../errors.js";
import { badOption } from "../../options.js";
import type { Program } from "../../program.js";
import type { MapperError, RunOptions } from "../../public-types.js";
import { nodeProcess } from "../builtins.js";
import { isStandardOutput } from "../destination.js";
import { readWhole, STANDARD_STREAM } from "../input.js";
import { type FileRequest, FileRun } from "../run-files.js";
import type { Command } from "./arguments.js";
import { formatTable, sampleRows } from "./preview.js";
import { ProgressLine, summaryText } from "./progress.js";
import { emit, isTerminal, painter, report, STDERR, STDOUT, takesControlCodes } from "./terminal.js";

/** What the program that starts a command adds to its flags. */
export type Launch = Pick<FileRequest, "script" | "attempts" | "ignoresEndings">;

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"];

/** Prints an error without its stack, and returns the exit status. */
export function reportFailure(error: unknown): number {
  const code = (error as Partial<MapperError> | undefined)?.name === "CsvmapError" ? (error as MapperError).code : undefined;
  report("error", code, messageOf(error));
  return code === "bad-option" ? 2 : 1;
}

function chooseOutputs(program: Program, { outputs = [], group: main }: Command): FileRequest["outputs"] {
  const groups = outputGroups(program.steps);
  const chosen = outputs.map((text) => {
    // A path with an equals sign passes as one if a slash comes first.
    const group = groups.find((name) => text.startsWith(`${name}=`)) ?? /^([^=/\\]+)=/.exec(text)?.[1];
    const path = group === undefined ? text : text.slice(group.length + 1);
    if (path === "") throw badOption(`--output ${text} needs a file after the equals sign`);
    return { group: group ?? main ?? DEFAULT_GROUP, path };
  });
  const hasMain = chosen.some(({ group }) => group === (main ?? DEFAULT_GROUP));
  const canDoWithout = main === undefined && chosen.length > 0 && !groups.includes(DEFAULT_GROUP);
  return hasMain || canDoWithout ? chosen : [{ group: main, path: STANDARD_STREAM }, ...chosen];
}

async function readLookups({ lookups = [], timeout }: Command, program: Program): Promise<RunOptions["lookups"]> {
  const tables = new Map<string, Uint8Array | undefined>();
  for (const text of lookups) {
    const [, name, location] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
    if (name === undefined) throw badOption(`--lookup takes NAME=FILE, not ${show(text)}`);
    tables.set(name, program.lookups?.includes(name) ? await readWhole(location!, { timeout }) : undefined);
  }
  return Object.fromEntries(tables);
}

/** On a signal, removes the unfinished files and then dies of it, as the shell expects. */
async function guarded<Result>(run: FileRun, line: ProgressLine, work: () => Promise<Result>): Promise<Result> {
  const release = (): void => {
    for (const signal of SIGNALS) nodeProcess.off(signal, stop);
  };
  function stop(signal: string): void {
    run.files.discard();
    line.clear();
    report("error", "interrupted", `stopped by ${signal}; no output file was changed`);
    release();
    nodeProcess.kill(nodeProcess.pid, signal);
  }
  for (const signal of SIGNALS) nodeProcess.on(signal, stop);
  return work().finally(release);
}

async function mapInputs(program: Program, command: Command, launch: Launch, line: ProgressLine): Promise<void> {
  const { input, output, group, seed, startIndex, disableAsserts, maxRejects, threads, quiet, rejects, summary, dryRun, timeout } =
    command;
  if (maxRejects !== undefined && rejects === undefined)
    throw badOption("--max-rejects needs --rejects FILE, so that no row is lost");
  const inputs = command.inputs.length > 0 ? command.inputs : [STANDARD_STREAM];
  const outputs = chooseOutputs(program, command);
  const tell = (level: "warning" | "note", code: string | undefined, message: string): void => {
    line.clear();
    if (!quiet) report(level, code, message);
  };
  const options: RunOptions = {
    input,
    output,
    group,
    seed,
    startIndex,
    disableAsserts,
    maxRejects,
    threads,
    lookups: await readLookups(command, program),
  };
  options.onWarning = ({ level, code, message }) => tell(level, code, message);
  if (command.inputs.length === 0 && isTerminal(0))
    tell("note", undefined, "reading standard input; end it with Ctrl-D, or see --help");

  if (command.preview) {
    if (rejects !== undefined) options.onReject = ({ code, message }) => tell("warning", code, message);
    const sample = await sampleRows(program, inputs, { ...launch, timeout }, { ...options, group: group ?? outputs[0]!.group });
    emit(
      STDOUT,
      formatTable(sample, (isTerminal(STDOUT) && nodeProcess.stdout.columns) || Number.POSITIVE_INFINITY, painter(STDOUT)),
    );
    return;
  }
  const showsData = outputs.some(({ path }) => isStandardOutput(path)) && isTerminal(STDOUT);
  if (!quiet && !showsData && takesControlCodes(STDERR)) options.onProgress = (progress) => line.update(progress);
  const run = new FileRun(program, { ...launch, inputs, outputs, rejects, summary, dryRun, timeout }, options);
  const counts = await guarded(run, line, () => run.run());
  line.clear();
  if (run.isAbandoned) return;
  if (counts.rejected > 0)
    tell("warning", "rejected", `${counts.rejected} of ${counts.read} rows rejected${dryRun ? "" : `; see ${rejects}`}`);
  if (!quiet && (dryRun || isTerminal(STDERR))) emit(STDERR, `${summaryText(counts, line.seconds)}${dryRun ? " (dry run)" : ""}\n`);
}

/** Returns the exit status. */
export async function execute(program: Program, command: Command, launch: Launch): Promise<number> {
  const line = new ProgressLine();
  try {
    await mapInputs(program, command, launch, line);
    return 0;
  } catch (error) {
    line.clear();
    return reportFailure(error);
  }
}
