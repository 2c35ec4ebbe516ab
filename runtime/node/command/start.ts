import type { Program } from "../../program.js";
import { attempt, fs, nodeProcess, paths } from "../builtins.js";
import { standalonePath } from "../own-file.js";
import { joinIfWorker } from "../threads/split.js";
import { parseArguments } from "./arguments.js";
import { execute, reportFailure } from "./execute.js";
import { allFlags } from "./flags.js";
import { mapperHelp } from "./help.js";
import { emit, STDOUT } from "./terminal.js";

/** Node also finds a script by its name without `.js`. */
const isEntryPoint = (path: string): boolean =>
  ["", ".js"].some((ending) => attempt(() => fs.realpathSync(nodeProcess.argv[1] + ending)) === path);

async function main(program: Program, path: string): Promise<number> {
  const flags = allFlags();
  const command = parseArguments(nodeProcess.argv.slice(2), flags);
  if (!command.help) return execute(program, command, { script: () => path });
  emit(STDOUT, mapperHelp(program, `node ${paths.basename(path)}`, flags));
  return 0;
}

/** Runs the command line, or a thread's work, if this file was started as such. Imported or bundled, it does nothing. */
export function startIfEntryPoint(program: Program, ownLocation: string | undefined): void {
  const path = standalonePath(ownLocation);
  if (!path || !isEntryPoint(path) || joinIfWorker(program)) return;
  void main(program, path)
    .catch(reportFailure)
    .then((status) => {
      nodeProcess.exitCode = status;
    });
}
