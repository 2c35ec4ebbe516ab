import { dirname, join } from "node:path";
import { ts } from "ts-morph";

/** The second is the native compiler, which a project may have in place of the first. */
const COMPILERS = ["typescript", "@typescript/native-preview"];
const FIRST_STRICT_VERSION = 6;

interface Manifest {
  readonly version?: unknown;
  readonly dependencies?: Readonly<Record<string, unknown>>;
  readonly devDependencies?: Readonly<Record<string, unknown>>;
}

function manifestIn(folder: string): Manifest {
  return ts.readConfigFile(join(folder, "package.json"), ts.sys.readFile).config ?? {};
}

function withFoldersAbove(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...withFoldersAbove(dirname(folder))];
}

/** The version that is installed for this folder, or else the range that a package.json asks for. */
function versionFor(folder: string): string | undefined {
  const folders = withFoldersAbove(folder);
  const installed = folders.flatMap((above) => COMPILERS.map((name) => manifestIn(join(above, "node_modules", name)).version));
  const declared = folders
    .map(manifestIn)
    .flatMap(({ devDependencies, dependencies }) => COMPILERS.map((name) => devDependencies?.[name] ?? dependencies?.[name]));
  return [...installed, ...declared].find((version) => typeof version === "string");
}

/** Whether the TypeScript of the project in this folder is strict where a tsconfig does not say. */
export function isStrictByDefault(folder: string): boolean {
  // An alias has its range after the package's name.
  const version = versionFor(folder)?.replace(/^npm:.+@/, "") ?? "";
  return /^(latest|next|\*)$/.test(version) || Number(/^\D*(\d+)/.exec(version)?.[1]) >= FIRST_STRICT_VERSION;
}
