import { posix } from "node:path";
import { ts } from "ts-morph";
import { GENERATED } from "../emit/banner.js";
import { readRuntimeFile } from "../package-root.js";

export const RUNTIME_BANNER = `${GENERATED}: a copy of its runtime. Do not edit.\n`;

function importsOf(source: string): string[] {
  return ts.preProcessFile(source).importedFiles.map(({ fileName }) => fileName.replace(/\.js$/, ".ts"));
}

/** The runtime files that a module needs, by their paths in the runtime's folder. `folder` is how the module names that. */
export function runtimeCopy(module: string, folder: string): Map<string, string> {
  const files = new Map<string, string>();
  const waiting = new Set(
    importsOf(module).flatMap((path) => (path.startsWith(`${folder}/`) ? path.slice(folder.length + 1) : [])),
  );
  for (const path of waiting) {
    const source = readRuntimeFile(path);
    files.set(path, RUNTIME_BANNER + source);
    for (const imported of importsOf(source)) waiting.add(posix.join(posix.dirname(path), imported));
  }
  return files;
}
