import { createRequire } from "node:module";
import { join as joinPath } from "node:path";
import { compileFunction } from "node:vm";
import type { Command } from "../../runtime/node/command/arguments.js";
import type { Launch } from "../../runtime/node/command/execute.js";
import type { RunOptions } from "../../runtime/public-types.js";
import { type Code, helpers, js } from "../code/code.js";
import { emitBare } from "../emit/imports.js";
import type { Plan } from "../language/plan.js";
import type { MappingFiles } from "../load/files.js";
import { bundle, bundlePaths } from "./esbuild.js";

const { execute } = helpers("node/command/execute", "execute");
const { joinIfWorker } = helpers("node/threads/split", "joinIfWorker");
const { toMappedText } = helpers("api/text", "toMappedText");
const { nodeHost } = helpers("node/system/host", "nodeHost");

/** Its threads get the very same source. */
const BUILD = "in memory";

async function evaluate<Exports>(plan: Plan, files: MappingFiles, ending: Code): Promise<{ source: string; exports: Exports }> {
  const source = await bundle({
    source: emitBare(plan, bundlePaths(files), ending),
    format: "cjs",
    platform: "node",
    files,
  });
  const module = { exports: {} as Exports };
  compileFunction(source, ["module", "require"], { filename: "mapper.js" })(
    module,
    createRequire(joinPath(files.folder, "mapper.js")),
  );
  return { source, exports: module.exports };
}

/** Runs a command line against a plan, and returns the exit status. */
export async function executePlan(
  plan: Plan,
  files: MappingFiles,
  command: Command,
  launch: Omit<Launch, "script" | "sources">,
): Promise<number> {
  const ending = js`export const run = (command, launch) => ${execute}(program, command, launch);
    ${joinIfWorker}(program, ${BUILD});`;
  const { source, exports } = await evaluate<{ run(command: Command, launch: Launch): Promise<number> }>(plan, files, ending);
  return exports.run(command, { ...launch, script: () => ({ code: source, isPath: false, build: BUILD }), sources: files.paths });
}

export type MapText = (source: string, options: RunOptions) => string;

export async function textMapper(plan: Plan, files: MappingFiles): Promise<MapText> {
  const ending = js`export const mapText = (source, options) => ${toMappedText}({ program, host: ${nodeHost} }, source, options);`;
  return (await evaluate<{ mapText: MapText }>(plan, files, ending)).exports.mapText;
}
