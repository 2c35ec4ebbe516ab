import { decode } from "../../base/bytes.js";
import { builtin, fs, NO_SUCH_PATH, nodeProcess, unless } from "../system/builtins.js";
import { withFile } from "../system/open-file.js";
import { isWithoutPrompt } from "../system/permissions.js";

/** A mapper's code, as a thread can start it. */
export interface Script {
  /** Its path, or else its source. */
  readonly code: string;
  readonly isPath: boolean;
  readonly build: string;
}

/** What a compiled mapper knows of the file that it was loaded from. */
export interface OwnFile {
  /** A path or a file URL. A bundler may leave nothing here, or the bundle's own. */
  readonly location: string | undefined;
  /** Differs between any two mappers that differ. */
  readonly build: string;
  /** Whether the host says that it was started on this module, or on a bundle that it is merged into. Not every host says. */
  readonly isMain?: boolean | undefined;
}

/** A compiled mapper's last line. Bundlers drop it or move it. */
export const TRAILER = "// End of a standalone csvmap mapper.";

/** Bun keeps the modules of an executable on a disk of its own, which is not there for the system. */
export function isBunExecutable(): boolean {
  return /^(\/\$bunfs|[a-z]:[\\/]~BUN)[\\/]/i.test(nodeProcess.argv[1] ?? "");
}

/** Nothing if the mapper has no file that it may read. */
export function realPathOf({ location }: OwnFile): string | undefined {
  if (location === undefined || isBunExecutable()) return undefined;
  const path = location.startsWith("file:") ? builtin("url").fileURLToPath(location) : location;
  return isWithoutPrompt({ name: "read", path }) ? unless(NO_SUCH_PATH, () => fs.realpathSync.native(path)) : undefined;
}

/** Whether the file is as `compile` wrote it, and so holds no other program. */
export function endsInTrailer(path: string): boolean {
  // There is room for a line end of any kind.
  const tail = new Uint8Array(TRAILER.length + 2);
  const readTail = (descriptor: number): number =>
    fs.readSync(descriptor, tail, 0, tail.length, Math.max(0, fs.fstatSync(descriptor).size - tail.length));
  unless(NO_SUCH_PATH, () => withFile(path, "r", readTail));
  return decode(tail).includes(TRAILER);
}

/**
 * The mapper's file, if threads may be started from it. It must hold no other program, which they would run too,
 * and it must not have been replaced since it was loaded.
 */
export function scriptOf(own: OwnFile | undefined, isKnownToStandAlone = false): Script | undefined {
  const path = own && realPathOf(own);
  if (!own || !path || !(isKnownToStandAlone || endsInTrailer(path))) return undefined;
  const text = unless(NO_SUCH_PATH, () => decode(fs.readFileSync(path)));
  return text?.includes(own.build) ? { code: path, isPath: true, build: own.build } : undefined;
}
