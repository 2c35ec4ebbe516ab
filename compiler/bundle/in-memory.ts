import { createRequire } from "node:module";
import { join as joinPath } from "node:path";
import { compileFunction } from "node:vm";
import type { JobOptions } from "../../runtime/contracts/row-state.js";
import type { Warn } from "../../runtime/faults/fault.js";
import type { Command } from "../../runtime/node/command/arguments.js";
import type { Launch } from "../../runtime/node/command/execute.js";
import type { Story } from "../../runtime/node/explain/story.js";
import { type Code, helpers, js } from "../code/code.js";
import { emitBare } from "../emit/imports.js";
import type { Plan } from "../language/plan.js";
import type { MappingFiles } from "../load/files.js";
import { bundle, bundlePaths } from "./esbuild.js";
import { refusalOf } from "./user-modules.js";

const { execute } = helpers("node/command/execute", "execute");
const { joinIfWorker } = helpers("node/threads/split", "joinIfWorker");
const { toMappedText } = helpers("api/text", "toMappedText");
const { toMappedStream } = helpers("api/streams", "toMappedStream");
const { followLine } = helpers("node/explain/story", "followLine");
const { nodeHost } = helpers("node/system/host", "nodeHost");

/** Its threads get the very same source. */
const BUILD = "in memory";

async function evaluate<Exports>(plan: Plan, files: MappingFiles, ending: Code): Promise<{ source: string; exports: Exports }> {
  const request = {
    source: emitBare(plan, bundlePaths(files), ending),
    format: "cjs",
    platform: "node",
    isInMemory: true,
    files,
  } as const;
  const source = await bundle(request).catch((error) => {
    const refused = refusalOf(error);
    throw refused === undefined ? error : new Error(`the mapping's function cannot be run here: ${refused}`);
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

export type MapStream = (source: AsyncIterable<Uint8Array>) => ReadableStream<Uint8Array>;

export async function streamMapper(plan: Plan, files: MappingFiles): Promise<MapStream> {
  const ending = js`export const mapStream = (source) => ${toMappedStream}({ program, host: ${nodeHost} }, source);`;
  return (await evaluate<{ mapStream: MapStream }>(plan, files, ending)).exports.mapStream;
}

export type MapText = (source: string, options: JobOptions) => string;

export async function textMapper(plan: Plan, files: MappingFiles): Promise<MapText> {
  const ending = js`export const mapText = (source, options) => ${toMappedText}({ program, host: ${nodeHost} }, source, options);`;
  return (await evaluate<{ mapText: MapText }>(plan, files, ending)).exports.mapText;
}

export type FollowLine = (command: Command, line: number, warn: Warn) => Promise<Story>;

export async function lineFollower(plan: Plan, files: MappingFiles): Promise<FollowLine> {
  const ending = js`export const follow = (command, line, warn) => ${followLine}(program, command, line, warn);`;
  return (await evaluate<{ follow: FollowLine }>(plan, files, ending)).exports.follow;
}
