import { type Compiled, compileMapping } from "../../compiler/compile.js";
import { passes } from "../../compiler/diagnostics/reporter.js";
import type { CompileOptions } from "../../compiler/public-types.js";
import { badOption } from "../../runtime/faults/catalogue/options.js";
import { failure } from "../../runtime/faults/error.js";
import { report } from "../../runtime/node/command/terminal.js";
import { isUrl } from "../../runtime/node/system/urls.js";
import { describeChanges, printDiagnostics, reportStale, say } from "../print.js";
import { watch } from "../watch.js";

async function compileOnce(mapping: string, options: CompileOptions): Promise<Compiled> {
  const result = await compileMapping(mapping, options);
  const { diagnostics, files, changed } = result;
  printDiagnostics(diagnostics);
  if (changed.length > 0 && options.check) reportStale(changed, "compile");
  else if (files.length > 0) say(describeChanges(result) || `${options.output} is up to date`);
  else if (passes(diagnostics)) say("nothing was written, as warnings fail under --strict");
  const isOnlyLibrary = options.output.endsWith(".ts") || (options.target === "web" && !options.output.endsWith(".html"));
  if (isOnlyLibrary && !options.library && changed.length > 0 && !options.check)
    report("note", undefined, "this mapper is a library only. For a command too, compile to a .js file with the target node.");
  return result;
}

export async function compileCommand(mapping: string, options: CompileOptions & { watch?: boolean }): Promise<number> {
  if (!options.watch) return (await compileOnce(mapping, options)).ok ? 0 : 1;
  if (options.check || isUrl(mapping)) throw failure(badOption("--watch needs a local mapping, and does not go with --check"));
  return watch(mapping, () => compileOnce(mapping, options));
}
