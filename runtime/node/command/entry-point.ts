import { builtin, fs, NO_SUCH_PATH, nodeProcess, paths, unless } from "../system/builtins.js";
import { endsInTrailer, isBunExecutable, type OwnFile, realPathOf } from "../threads/script.js";

/** The file that Node was told to run, as it was given. pm2 loads a script from a wrapper of its own. */
function startedScript(): string | undefined {
  const [, script] = nodeProcess.argv;
  // Node makes a script's path absolute. Anything else here is an argument to `node -e`.
  if (script === undefined || !paths.isAbsolute(script)) return undefined;
  return /^ProcessContainer\w*\.js$/.test(paths.basename(script)) ? nodeProcess.env.pm_exec_path : script;
}

function isStartedAs(path: string): boolean {
  const script = startedScript();
  if (script === undefined) return false;
  const isFile = unless(NO_SUCH_PATH, () => fs.statSync(script).isFile());
  // Node also finds a script by its folder, or by its name without an ending.
  const found = isFile ? script : unless(["MODULE_NOT_FOUND"], () => builtin("module").createRequire(path).resolve(script));
  return found !== undefined && unless(NO_SUCH_PATH, () => fs.realpathSync.native(found)) === path;
}

function hasJustThese(exported: unknown, own: Readonly<Record<string, unknown>>): boolean {
  const given: Record<string, unknown> = Object(exported);
  // The names come first, since another program's exports may be getters that are not ready.
  const names = Object.keys(given);
  const hasSameNames = names.length === Object.keys(own).length && names.every((name) => Object.hasOwn(own, name));
  return hasSameNames && names.every((name) => given[name] === own[name]);
}

/** Goes by the host's word, and looks at no file. */
async function isMainModule({ isMain, location = "" }: OwnFile, ownExports: Readonly<Record<string, unknown>>): Promise<boolean> {
  if (!isMain) return false;
  await Promise.resolve();
  // A bundler leaves a CommonJS module its own `module`, but merges an ES module into the program.
  const isEsModule = /^(file|https?):/.test(location);
  return !isEsModule || hasJustThese(nodeProcess.mainModule?.exports ?? (await ownNamespace(location)), ownExports);
}

/**
 * Whether Node was started on this mapper itself, and not on a program that imports it or has it bundled in.
 * A mapper that was minified or added to is told by the exports of the file that was started: they are its own.
 */
export async function isEntryPoint(ownFile: OwnFile, ownExports: Readonly<Record<string, unknown>>): Promise<boolean> {
  // On Deno a look at a file takes a permission, and in an executable there is none to look at.
  if (nodeProcess.versions.deno || isBunExecutable()) return isMainModule(ownFile, ownExports);
  const path = realPathOf(ownFile);
  const isStarted = path !== undefined && isStartedAs(path);
  if (isStarted && endsInTrailer(path)) return true;
  // A module's exports are complete only when it has run to its end.
  await Promise.resolve();
  // A file that only passes the mapper's exports on is another program.
  if ((isStarted || path === undefined) && hasJustThese(nodeProcess.mainModule?.exports, ownExports)) return true;
  const url = ownFile.location;
  return isStarted && url?.startsWith("file:") === true && hasJustThese(await ownNamespace(url), ownExports);
}

/** The module is loaded already, so this runs nothing. If it is a program that failed, Node tells of that. */
function ownNamespace(url: string): Promise<unknown> {
  return import(/* webpackIgnore: true */ /* @vite-ignore */ url).catch(() => undefined);
}
