import type { Program } from "../../program.js";
import { builtin, nodeProcess } from "../builtins.js";
import { standalonePath } from "../own-file.js";
import { joinIfWorker } from "../threads/split.js";
import { parseArguments } from "./arguments.js";
import { execute, reportFailure } from "./execute.js";
import { allFlags } from "./flags.js";
import { mapperHelp } from "./help.js";
import { emit, STDOUT } from "./terminal.js";

function isEntryPoint(path: string): boolean {
  const script = nodeProcess.argv[1];
  // Node also finds a script by its name without `.js`.
  return [script, `${script}.js`].some((name) => {
    try {
      return builtin("fs").realpathSync(name!) === path;
    } catch {
      return false;
    }
  });
}

async function main(program: Program, path: string): Promise<number> {
  const flags = allFlags();
  const command = parseArguments(nodeProcess.argv.slice(2), flags);
  if (!command.help) return execute(program, command, { script: () => ({ path }) });
  emit(STDOUT, mapperHelp(program, `node ${builtin("path").basename(path)}`, flags));
  return 0;
}

/** Runs the command line, or a thread's work, if this file was started as such. Imported or bundled, it does nothing. */
export function startIfEntryPoint(program: Program, ownLocation: string | undefined): void {
  const path = standalonePath(ownLocation);
  if (path === undefined || !isEntryPoint(path) || joinIfWorker(program)) return;
  void main(program, path)
    .catch(reportFailure)
    .then((status) => {
      nodeProcess.exitCode = status;
    });
}
