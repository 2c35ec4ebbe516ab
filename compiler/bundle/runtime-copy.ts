import { posix } from "node:path";
import { ts } from "ts-morph";
import { GENERATED, HANDS_OFF } from "../emit/banner.js";
import { readRuntimeFile } from "../package-root.js";
import type { CompileOptions } from "../public-types.js";

export type ImportExtension = NonNullable<CompileOptions["importExtension"]>;

const RUNTIME_BANNER = `${GENERATED}: a copy of its runtime. Do not edit.\n`;

/** In a copy the linter is off, and Biome warns of an exception that it does not need. */
const LINT_EXCEPTION = /(?<=\/\/ )biome-ignore \S+ /g;

/** How to import a file. TypeScript finds `.mts` and `.cts` files only with an ending. */
export function withExtension(path: string, extension: ImportExtension): string {
  if (extension === "ts") return path;
  return (extension === "none" ? path.replace(/\.tsx?$/, "") : path).replace(/\.([cm]?)tsx?$/, ".$1js");
}

export function isRuntimeCopy(text: string): boolean {
  return text.startsWith(RUNTIME_BANNER) || text.startsWith(HANDS_OFF + RUNTIME_BANNER);
}

const sourceOf = (imported: string): string => `${imported.replace(/\.[jt]s$/, "")}.ts`;

/** The runtime files that a module needs, by their paths in the runtime's folder. `folder` is how the module names that. */
export function runtimeCopy(module: string, folder: string, extension: ImportExtension): Map<string, string> {
  const files = new Map<string, string>();
  const direct = ts.preProcessFile(module).importedFiles.filter(({ fileName }) => fileName.startsWith(`${folder}/`));
  const waiting = new Set(direct.map(({ fileName }) => sourceOf(fileName.slice(folder.length + 1))));
  for (const path of waiting) {
    let source = readRuntimeFile(path).replace(LINT_EXCEPTION, "");
    for (const { fileName } of ts.preProcessFile(source).importedFiles) {
      waiting.add(posix.join(posix.dirname(path), sourceOf(fileName)));
      source = source.replaceAll(`from "${fileName}"`, `from "${withExtension(sourceOf(fileName), extension)}"`);
    }
    files.set(path, HANDS_OFF + RUNTIME_BANNER + source);
  }
  return files;
}
