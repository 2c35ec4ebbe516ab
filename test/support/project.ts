import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { leanPlan } from "../../compiler/bundle/lean.js";
import { checkMapping } from "../../compiler/front-end.js";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const CSVMAP = join(ROOT, "dist/csvmap.cjs");
export const scratchFolders: string[] = [];

export function folderWith(files = {}) {
  const path = realpathSync(mkdtempSync(join(tmpdir(), "csvmap-test-")));
  scratchFolders.push(path);
  const folder = {
    path,
    at: (name) => join(path, name),
    read: (name) => readFileSync(join(path, name), "utf8"),
    write(name, content) {
      mkdirSync(dirname(join(path, name)), { recursive: true });
      writeFileSync(join(path, name), content);
    },
    start: (args, options = {}) => start(process.execPath, args, { cwd: path, ...options }),
    node: (...args) => folder.start(args).done,
    csvmap: (...args) => folder.node(CSVMAP, ...args),
    shell: (line) => start("bash", ["-c", line], { cwd: path }).done,
  };
  for (const [name, content] of Object.entries(files)) folder.write(name, content);
  return folder;
}

export function start(command, args, options = {}) {
  const child = spawn(command, args, { stdio: ["ignore", "pipe", "pipe"], ...options });
  const [out, err] = [[], []];
  child.stdout?.on("data", (chunk) => out.push(chunk));
  child.stderr.on("data", (chunk) => err.push(chunk));
  child.stdin?.on("error", () => {});
  const soFar = () => ({ out: Buffer.concat(out).toString(), err: Buffer.concat(err).toString() });
  const done = new Promise((resolve) => child.on("close", (status, signal) => resolve({ status, signal, ...soFar() })));
  return { child, done, soFar };
}

export function mappingText(mapping) {
  if (typeof mapping === "string") return mapping;
  return JSON.stringify(Array.isArray(mapping) ? { columnMapping: mapping } : mapping, null, 1);
}

/** Writes the mapper.cjs that `compile` would, but no declarations, to a new folder. Gives the folder with that file's exports. */
export async function build(mapping, files = {}, { target = "node", workbooks = false, lean = false, ...options } = {}) {
  const folder = folderWith({ "m.yaml": mappingText(mapping), ...files });
  const { plan, files: sources, reporter } = await checkMapping(folder.at("m.yaml"), options);
  if (!plan) throw new Error(reporter.diagnostics.map(({ message }) => message).join("\n"));
  const { buildScript } = await import("../../compiler/bundle/artifacts.js");
  folder.write(
    "mapper.cjs",
    await buildScript(workbooks ? { ...plan, hasWorkbooks: true } : lean ? leanPlan(plan) : plan, sources, target, "cjs"),
  );
  return {
    ...folder,
    ...createRequire(import.meta.url)(folder.at("mapper.cjs")),
    run: (...args) => folder.node("mapper.cjs", ...args),
  };
}

export const copy = (more = {}) => ({ type: "copyFromOriginal", ...more });
export const from = (fromCol, toCol, ...valueTransformers) => ({ type: "transformColumn", fromCol, toCol, valueTransformers });
export const add = (toCol, ...valueTransformers) => ({ type: "addColumn", toCol, valueTransformers });
export const use = (type, more = {}) => ({ type, ...more });

export async function collect(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

export async function* inChunks(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
  yield new Uint8Array(0);
}

export function thrown(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
  throw new Error("nothing was thrown");
}

export async function until(condition) {
  while (!condition()) await new Promise((resolve) => setTimeout(resolve, 10));
}

/** Another copy of a built mapper, which has found WebAssembly forbidden and so uses the plain twins. */
export function withoutSimd(mapper) {
  mapper.write("plain.cjs", mapper.read("mapper.cjs"));
  const plain = createRequire(import.meta.url)(mapper.at("plain.cjs"));
  const real = globalThis.WebAssembly;
  globalThis.WebAssembly = undefined;
  try {
    // Whether or not the mapping can read this, the run asks for the kernels.
    plain.mapText("");
  } catch (error) {
    if (error.code !== "empty-input") throw error;
  } finally {
    globalThis.WebAssembly = real;
  }
  return plain;
}
