import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import { NO_SUCH_PATH, unless } from "../../runtime/node/system/builtins.js";
import { GENERATED, HANDS_OFF } from "../emit/banner.js";

export const RUNTIME_BANNER = `${GENERATED}: a copy of its runtime. Do not edit.\n`;
export const TABLE_BANNER = `${GENERATED}: a table that several mappers have. Change its source, not this file.\n`;

const IMPORT = /^(?:import|export) (?:type )?\{([^}]*)\} from "(\.[^"]*?)(?:\.[jt]s)?";/gm;

/** Git may have changed the line ends, which does not make a file stale. */
export function textOnDisk(path: string): string | undefined {
  return unless([...NO_SUCH_PATH, "EISDIR"], () => readFileSync(path, "utf8").replaceAll("\r\n", "\n"));
}

function namesIn(folder: string, recursive: boolean): string[] {
  return unless(NO_SUCH_PATH, () => readdirSync(folder, { recursive, encoding: "utf8" })) ?? [];
}

/** Earlier releases wrote a file for each module of the runtime, under the same banner. */
function isOwnFile(path: string): boolean {
  const text = textOnDisk(path) ?? "";
  return [RUNTIME_BANNER, TABLE_BANNER].some((banner) => text.startsWith(banner) || text.startsWith(HANDS_OFF + banner));
}

/**
 * The files of a runtime folder that mappers beside it import, other than those being written, with the names that they import.
 * Such a mapper is from another project file or from a dropped entry, and must go on working. All paths are full ones.
 */
export function importedByOthers(folder: string, written: ReadonlySet<string>): Map<string, string[]> {
  const parent = dirname(resolve(folder));
  const neighbours = namesIn(parent, false).map((name) => join(parent, name));
  const importers = new Set(neighbours.filter((path) => path.endsWith(".ts") && !written.has(path)));
  const imported = new Map<string, string[]>();
  for (const importer of importers) {
    for (const [, list, specifier] of (textOnDisk(importer) ?? "").matchAll(IMPORT)) {
      const path = resolve(dirname(importer), `${specifier}.ts`);
      if (!path.startsWith(resolve(folder) + sep) || !isOwnFile(path)) continue;
      const names = list!.split(",").map((item) => item.replace(/^\s*(type )?| as .*|\s+$/g, ""));
      imported.set(path, [...(imported.get(path) ?? []), ...names]);
      importers.add(path);
    }
  }
  return imported;
}

/** The files that csvmap wrote in a runtime folder, and that no mapper needs any more. */
export function leftovers(folder: string, written: ReadonlySet<string>): string[] {
  const names = namesIn(folder, true).map((name) => name.replaceAll("\\", "/"));
  const paths = names.filter((name) => name.endsWith(".ts") && !name.includes(".runtime/")).map((name) => `${folder}/${name}`);
  const unwritten = paths.filter((path) => !written.has(resolve(path)) && isOwnFile(path));
  if (unwritten.length === 0) return [];
  const needed = importedByOthers(folder, written);
  return unwritten.filter((path) => !needed.has(resolve(path)));
}
