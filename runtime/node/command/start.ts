import type { Program } from "../../program.js";
import { attempt, fs, nodeProcess, paths } from "../builtins.js";
import { standalonePath } from "../own-file.js";
import { joinIfWorker } from "../threads/split.js";
import { parseArguments } from "./arguments.js";
import { execute, type Launch, reportFailure } from "./execute.js";
import { allFlags } from "./flags.js";
import { type About, mapperHelp } from "./help.js";
import { emit, STDOUT } from "./terminal.js";

/** Runs the command line, or a thread's work, if this file was started as such. Imported or bundled, it does nothing. */
export const startIfEntryPoint = async (
  program: Program,
  ownLocation: string | undefined,
  about: About,
  readWhole?: Launch["readWhole"],
): Promise<void> => {
  const path = standalonePath(ownLocation);
  const [, script, ...argv] = nodeProcess.argv;
  // Node also finds a script by its name without `.js`.
  const isEntryPoint = path && ["", ".js"].some((ending) => attempt(() => fs.realpathSync(script + ending)) === path);
  if (!isEntryPoint || joinIfWorker(program)) return;
  try {
    const flags = allFlags();
    const command = parseArguments(argv, flags);
    if (command.help) emit(STDOUT, mapperHelp(about, `node ${paths.basename(path)}`, flags));
    else nodeProcess.exitCode = await execute(program, command, { script: () => path, readWhole });
  } catch (error) {
    nodeProcess.exitCode = reportFailure(error);
  }
};
