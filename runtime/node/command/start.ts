import type { NodeMapping } from "../files/map-file.js";
import { fs, NO_SUCH_PATH, nodeProcess, paths, unless } from "../system/builtins.js";
import { standalonePath } from "../system/own-file.js";
import { joinIfWorker } from "../threads/split.js";
import { parseArguments } from "./arguments.js";
import { execute } from "./execute.js";
import { allFlags } from "./flags.js";
import { type About, mapperHelp } from "./help.js";
import { emit, STDOUT } from "./terminal.js";
import { reportFailure } from "./voice.js";

/** Runs the command line, or a thread's work, if this file was started as such. Imported or bundled, it does nothing. */
export const startIfEntryPoint = async ({ program, location }: NodeMapping, about: About): Promise<void> => {
  const path = standalonePath(location);
  const [, script, ...argv] = nodeProcess.argv;
  // Node also finds a script by its name without `.js`.
  const isEntryPoint = path && ["", ".js"].some((ending) => unless(NO_SUCH_PATH, () => fs.realpathSync(script + ending)) === path);
  if (!isEntryPoint || joinIfWorker(program)) return;
  try {
    const flags = allFlags();
    const command = parseArguments(argv, flags);
    if (command.help) emit(STDOUT, mapperHelp(about, `node ${paths.basename(path)}`, flags));
    else nodeProcess.exitCode = await execute(program, command, { script: () => path });
  } catch (error) {
    nodeProcess.exitCode = reportFailure(error);
  }
};
