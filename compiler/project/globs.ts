import { existsSync } from "node:fs";
import { basename, dirname, isAbsolute, resolve } from "node:path";
import { globSync, isDynamicPattern } from "tinyglobby";
import { isUrl } from "../../runtime/node/system/urls.js";
import type { MapperSpec } from "../../schema/project.js";

export const NAME = "[name]";

/** A file that is really called so, brackets and all, is no glob. */
export function isGlob(mapping: string, projectFile: string): boolean {
  return !isUrl(mapping) && isDynamicPattern(mapping) && !existsSync(resolve(dirname(projectFile), mapping));
}

/** As seen from the project file, which is never among them, and in the same order on every machine. */
export function matchesOf(glob: string, projectFile: string): string[] {
  const cwd = resolve(dirname(projectFile));
  const ignore = glob.includes("node_modules") ? [] : ["**/node_modules/**"];
  const paths = globSync(glob, { cwd, ignore, absolute: isAbsolute(glob), expandDirectories: false });
  return paths.filter((path) => resolve(cwd, path) !== resolve(projectFile)).sort();
}

/** `feeds/shop.yaml` and `shop.csvmap.yaml` are both `shop`. */
function nameOf(mapping: string): string {
  return basename(isUrl(mapping) ? mapping.replace(/[?#].*/, "") : mapping).replace(/(?<=.)(\.csvmap)?\.[^.]*$/, "");
}

/** The entry for one mapping. Without a glob, a folder keeps the name `[name]`, as a web framework's routes have such folders. */
export function entryFor(mapping: string, entry: MapperSpec): MapperSpec {
  const placeholder = mapping === entry.mapping ? /\[name\](?!.*[/\\])/g : /\[name\]/g;
  const named = (path: string): string => path.replace(placeholder, () => nameOf(mapping));
  const { output, sample, expect } = entry;
  return {
    ...entry,
    mapping,
    output: named(output),
    ...(sample && { sample: named(sample) }),
    ...(expect && { expect: named(expect) }),
  };
}
