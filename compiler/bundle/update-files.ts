import { chmodSync, mkdirSync, readdirSync, rmdirSync, rmSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { encode } from "../../runtime/base/bytes.js";
import { show } from "../../runtime/base/show.js";
import { badOption } from "../../runtime/faults/catalogue/options.js";
import { unwritable } from "../../runtime/faults/catalogue/system.js";
import { failure } from "../../runtime/faults/error.js";
import { tidy } from "../../runtime/node/system/builtins.js";
import { cannotWrite } from "../../runtime/node/system/destination.js";
import { identityOf } from "../../runtime/node/system/file-identity.js";
import { FileSet } from "../../runtime/node/system/file-set.js";
import { isGenerated, SHEBANG } from "../emit/banner.js";
import type { Artifacts } from "./artifacts.js";
import { leftovers, textOnDisk } from "./runtime-folder.js";

export interface Update {
  readonly artifacts: Artifacts;
  /** The files that the artifacts were made from. */
  readonly sources: ReadonlySet<string>;
  /** Where copies of the runtime that are no longer needed may lie. */
  readonly runtimeFolders: Iterable<string>;
  /** Only say what would change. */
  readonly check: boolean | undefined;
  /** Whether this file may be replaced although csvmap did not write it. */
  mayOverwrite(path: string): boolean;
}

/** Also removes the folders that it leaves empty. */
function remove(path: string): void {
  rmSync(path, { force: true });
  for (let folder = dirname(path); folder !== "." && readdirSync(folder).length === 0; folder = dirname(folder)) rmdirSync(folder);
}

function refuseSources({ artifacts, sources }: Update): void {
  const identities = new Set([...sources].flatMap((path) => identityOf(path) ?? []));
  const source = [...artifacts.keys()].find((path) => identities.has(identityOf(path) ?? ""));
  if (source !== undefined) throw failure(badOption(`the output ${show(source)} is one of the mapping's own files`));
}

function refuseOthersFile(path: string): void {
  const text = textOnDisk(path) ?? "";
  if (text.trim() === "" || isGenerated(text)) return;
  const advice = ["Choose another name.", { set: { force: true }, purpose: "to overwrite it" }];
  throw failure(unwritable("it is a file that csvmap did not write", ...advice), { input: path });
}

/** Whoever may read it may start it. A file system without modes is no reason to fail. */
function makeExecutable(path: string): void {
  const { mode } = statSync(path);
  tidy(() => chmodSync(path, mode | ((mode & 0o444) >> 2)));
}

async function writeAll(paths: readonly string[], artifacts: Artifacts): Promise<void> {
  const files = new FileSet();
  try {
    for (const path of paths) {
      try {
        mkdirSync(dirname(path), { recursive: true });
      } catch (error) {
        throw cannotWrite(error, path);
      }
      const file = await files.open(path);
      file.write(encode(artifacts.get(path)!));
    }
    await files.close();
    files.commit();
  } finally {
    files.discard();
  }
  for (const path of paths) if (artifacts.get(path)!.startsWith(SHEBANG)) makeExecutable(path);
}

/** Brings the files on disk up to date, all or none, and returns those that were not. */
export async function updateFiles(update: Update): Promise<string[]> {
  const { artifacts, runtimeFolders, check, mayOverwrite } = update;
  refuseSources(update);
  const paths = [...artifacts.keys()];
  const written = new Set(paths.map((path) => resolve(path)));
  const stale = paths.filter((path) => textOnDisk(path) !== artifacts.get(path));
  const unneeded = [...new Set([...runtimeFolders].flatMap((folder) => leftovers(folder, written)))];
  if (!check) {
    for (const path of stale) if (!mayOverwrite(path)) refuseOthersFile(path);
    await writeAll(stale, artifacts);
    unneeded.forEach(remove);
  }
  return [...stale, ...unneeded];
}
