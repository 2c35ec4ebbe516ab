import { DEFAULT_GROUP } from "../../bind/layout.js";
import { badOption, messageOf, show } from "../../errors.js";
import type { Program } from "../../program.js";
import type { MapperError, RunOptions } from "../../public-types.js";
import { namesOf } from "../../write/output.js";
import { nodeProcess } from "../builtins.js";
import { isStandardOutput } from "../destination.js";
import { createFileSet } from "../file-set.js";
import { type readWhole, STANDARD_STREAM } from "../input.js";
import { type FileRequest, type GroupPath, runFiles } from "../run-files.js";
import type { Command } from "./arguments.js";
import { formatTable, sampleRows } from "./preview.js";
import { progressLine, summaryText } from "./progress.js";
import { emit, isTerminal, painter, report, STDERR, STDOUT, takesControlCodes } from "./terminal.js";

/** What the program that starts a command adds to its flags. */
export interface Launch extends Pick<FileRequest, "script" | "attempts" | "ignoresEndings"> {
  /** Needed only if the mapping has a lookup that can be swapped. */
  readonly readWhole?: typeof readWhole | undefined;
}

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"];

/** Prints an error without its stack, and returns the exit status. */
export const reportFailure = (error: unknown): number => {
  const code = (error as Partial<MapperError> | undefined)?.name === "CsvmapError" ? (error as MapperError).code : undefined;
  report("error", code, messageOf(error));
  return code === "bad-option" ? 2 : 1;
};

const chooseOutputs = (program: Program, { outputs = [], group: asked }: Command): GroupPath[] => {
  const groups = namesOf(program.groups);
  const main = asked ?? DEFAULT_GROUP;
  const chosen = outputs.map((text): GroupPath => {
    // A path with an equals sign passes as one if a slash comes first.
    const group = groups.find((name) => text.startsWith(`${name}=`)) ?? /^([^=/\\]+)=/.exec(text)?.[1];
    const path = group === undefined ? text : text.slice(group.length + 1);
    if (!path) throw badOption(`--output ${text} needs a file after the equals sign`);
    return [group ?? main, path];
  });
  const canDoWithout = !asked && chosen.length && !groups.includes(main);
  return canDoWithout || chosen.some(([group]) => group === main) ? chosen : [[main, STANDARD_STREAM], ...chosen];
};

const readLookups = async (program: Program, command: Command, { readWhole }: Launch): Promise<RunOptions["lookups"]> => {
  const tables: [string, Uint8Array | undefined][] = [];
  for (const text of command.lookups ?? []) {
    const [, name, location] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
    if (!name) throw badOption(`--lookup takes NAME=FILE, not ${show(text)}`);
    tables.push([name, program.lookups?.includes(name) ? await readWhole!(location!, command) : undefined]);
  }
  return Object.fromEntries(tables);
};

/** Returns the exit status. */
export const execute = async (program: Program, command: Command, launch: Launch): Promise<number> => {
  const { quiet, rejects, dryRun } = command;
  const inputs = command.inputs.length ? command.inputs : [STANDARD_STREAM];
  const request = { ...command, ...launch };
  const files = createFileSet(dryRun);
  const [update, clear, seconds] = progressLine();
  const tell = (level: "warning" | "note", code: string | undefined, message: string): void => {
    clear();
    if (!quiet) report(level, code, message);
  };
  const listen = (how: "on" | "off"): void => {
    for (const signal of SIGNALS) nodeProcess[how](signal, stop);
  };
  /** Removes the unfinished files, and then dies of the signal, as the shell expects. */
  const stop = (signal: string): void => {
    files.discard();
    clear();
    report("error", "interrupted", `stopped by ${signal}; no output file was changed`);
    listen("off");
    nodeProcess.kill(nodeProcess.pid, signal);
  };

  try {
    if (command.maxRejects !== undefined && !rejects) throw badOption("--max-rejects needs --rejects FILE, so that no row is lost");
    const outputs = chooseOutputs(program, command);
    const options: RunOptions = {
      ...command,
      lookups: await readLookups(program, command, launch),
      onWarning: ({ level, code, message }) => tell(level, code, message),
    };
    if (!command.inputs.length && isTerminal(0))
      tell("note", undefined, "reading standard input; end it with Ctrl-D, or see --help");

    if (command.preview) {
      if (rejects) options.onReject = ({ code, message }) => tell("warning", code, message);
      const sample = await sampleRows(program, inputs, command.group ?? outputs[0]![0], request, options);
      emit(STDOUT, formatTable(sample, (isTerminal(STDOUT) && nodeProcess.stdout.columns) || Infinity, painter(STDOUT)));
      return 0;
    }
    const showsData = outputs.some(([, path]) => isStandardOutput(path)) && isTerminal(STDOUT);
    if (!quiet && !showsData && takesControlCodes(STDERR)) options.onProgress = update;
    listen("on");
    const [counts, isAbandoned] = await runFiles(program, inputs, outputs, request, options, files);
    clear();
    if (isAbandoned) return 0;
    if (counts.rejected)
      tell("warning", "rejected", `${counts.rejected} of ${counts.read} rows rejected${dryRun ? "" : `; see ${rejects}`}`);
    if (!quiet && (dryRun || isTerminal(STDERR))) emit(STDERR, `${summaryText(counts, seconds())}${dryRun ? " (dry run)" : ""}\n`);
    return 0;
  } catch (error) {
    clear();
    return reportFailure(error);
  } finally {
    listen("off");
  }
};
