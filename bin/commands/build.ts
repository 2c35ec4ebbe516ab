import { passes } from "../../compiler/diagnostics/reporter.js";
import { type BuildResult, buildProject } from "../../compiler/project/build.js";
import type { BuildOptions } from "../../compiler/public-types.js";
import { counted } from "../../runtime/base/show.js";
import { badOption } from "../../runtime/faults/catalogue/options.js";
import { failure } from "../../runtime/faults/error.js";
import { countDiagnostics, describeChanges, printDiagnostics, reportStale, say } from "../print.js";
import { watch } from "../watch.js";

interface BuildFlags extends BuildOptions {
  readonly config: string;
  readonly watch?: boolean;
}

async function buildOnce(flags: BuildFlags): Promise<BuildResult> {
  const result = await buildProject(flags.config, flags);
  const { diagnostics, files, changed, mappers, tests } = result;
  printDiagnostics(diagnostics);
  const counts = `${counted(mappers, "mapper")}, ${counted(tests, "test")} passed`;
  if (files.length === 0) {
    const reason = passes(diagnostics) ? ", and warnings fail under strict" : "";
    say(`${flags.config}: ${countDiagnostics(diagnostics)}${reason}; nothing was written`);
  } else if (changed.length > 0 && flags.check) reportStale(changed, "build");
  else say(`${flags.config}: ${counts}; ${describeChanges(result) || "all is up to date"}`);
  return result;
}

export async function buildCommand(flags: BuildFlags): Promise<number> {
  if (!flags.watch) return (await buildOnce(flags)).ok ? 0 : 1;
  if (flags.check) throw failure(badOption("--watch does not go with --check"));
  return watch(flags.config, () => buildOnce(flags));
}
