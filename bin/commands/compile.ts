import { statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { compileMapping } from "../../compiler/compile.js";
import type { CompileOptions } from "../../compiler/public-types.js";
import { counted } from "../../runtime/base/show.js";
import { badOption } from "../../runtime/faults/catalogue/options.js";
import { failure, faultOf } from "../../runtime/faults/error.js";
import { report } from "../../runtime/node/command/terminal.js";
import { reportFailure } from "../../runtime/node/command/voice.js";
import { isUrl } from "../../runtime/node/system/urls.js";
import { printDiagnostics, say } from "../print.js";

const POLL_MS = 100;
const MOST_NAMED = 3;

function nameFiles(paths: readonly string[]): string {
  return paths.length > MOST_NAMED ? `${paths[0]} and ${counted(paths.length - 1, "more file")}` : paths.join(", ");
}

async function compileOnce(mapping: string, options: CompileOptions): ReturnType<typeof compileMapping> {
  const result = await compileMapping(mapping, options);
  const { diagnostics, files, changed } = result;
  printDiagnostics(diagnostics);
  if (changed.length > 0 && options.check)
    report("error", "stale", `stale or missing: ${nameFiles(changed)}; compile again without --check`);
  else if (files.length > 0) say(changed.length > 0 ? `wrote ${nameFiles(changed)}` : `${options.output} is up to date`);
  const isOnlyLibrary = options.output.endsWith(".ts") || (options.target === "web" && !options.output.endsWith(".html"));
  if (isOnlyLibrary && changed.length > 0 && !options.check)
    report("note", undefined, "this mapper is a library only. For a command too, compile to a .js file with the target node.");
  return result;
}

function changeTimes(paths: Iterable<string>): number[] {
  return [...paths].map((path) => statSync(path, { throwIfNoEntry: false })?.ctimeMs ?? 0);
}

/** Polls, because editors replace files, and a file that is named may not exist yet. */
async function watch(mapping: string, options: CompileOptions): Promise<never> {
  let sources: ReadonlySet<string> = new Set([mapping]);
  for (;;) {
    const began = Date.now();
    try {
      ({ sources } = await compileOnce(mapping, options));
    } catch (error) {
      if (faultOf(error)?.code === "bad-option") throw error;
      reportFailure(error);
    }
    const seen = changeTimes(sources);
    say("watching for changes");
    const changedMeanwhile = seen.some((time) => time >= began && time <= Date.now());
    while (!changedMeanwhile && changeTimes(sources).join() === seen.join()) await sleep(POLL_MS);
  }
}

export async function compileCommand(mapping: string, options: CompileOptions & { watch?: boolean }): Promise<number> {
  if (!options.watch) return (await compileOnce(mapping, options)).ok ? 0 : 1;
  if (options.check || isUrl(mapping)) throw failure(badOption("--watch needs a local mapping, and does not go with --check"));
  return watch(mapping, options);
}
