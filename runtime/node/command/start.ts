import type { WritingProgram } from "../../contracts/program.js";
import { nodeProcess, paths } from "../system/builtins.js";
import { STDOUT } from "../system/standard-streams.js";
import { isBunExecutable, type OwnFile, realPathOf, scriptOf } from "../threads/script.js";
import { joinIfWorker } from "../threads/split.js";
import { parseArguments } from "./arguments.js";
import { isEntryPoint } from "./entry-point.js";
import { execute, type Launch } from "./execute.js";
import { allFlags } from "./flags.js";
import { type About, mapperHelp } from "./help.js";
import { emit } from "./terminal.js";
import { reportFailure } from "./voice.js";

export interface Standalone {
  readonly program: WritingProgram;
  readonly ownFile: OwnFile;
  readonly about: About;
  readonly exports: Readonly<Record<string, unknown>>;
}

/** Runs the command line, or a thread's work, if this file was started as such. Imported or bundled, it does nothing. */
export async function startIfEntryPoint({ program, ownFile, about, exports }: Standalone): Promise<void> {
  if (joinIfWorker(program, ownFile.build) || !(await isEntryPoint(ownFile, exports))) return;
  try {
    const path = isBunExecutable() ? nodeProcess.execPath : realPathOf(ownFile);
    const name = paths.basename(path ?? "mapper.js");
    const flags = allFlags();
    const command = parseArguments(nodeProcess.argv.slice(2), flags);
    const launch: Launch = { script: () => scriptOf(ownFile, true), sources: path ? [path] : [] };
    if (command.help) emit(STDOUT, mapperHelp(about, isBunExecutable() ? name : `node ${name}`, flags));
    else {
      // If Node runs out of work before the command ends, that must not pass for success.
      nodeProcess.exitCode = 1;
      nodeProcess.exitCode = await execute(program, command, launch);
    }
  } catch (error) {
    nodeProcess.exitCode = reportFailure(error);
  }
}
