import { type ExactStats, fs, NO_SUCH_PATH, paths, unless } from "./builtins.js";
import { STANDARD_STREAM, STDERR, STDOUT } from "./standard-streams.js";

const MOST_LINKS = 40;
/** Where a process's descriptors are shown as files. */
const DESCRIPTOR_FOLDER = /^\/(?:dev|proc\/(\d+)(?:\/task\/\d+)?)\/fd$/;

/** Tells regular files apart, however their paths are spelled. */
export type Identity = string;

function toIdentity(stats: ExactStats | undefined): Identity | undefined {
  // Some network disks number no file.
  return stats?.isFile() && Number(stats.ino) !== 0 ? `${stats.dev}:${stats.ino}` : undefined;
}

/** Nothing if there is no regular file. */
export function identityOf(file: string | number): Identity | undefined {
  if (typeof file === "number") return toIdentity(fs.fstatSync(file, { bigint: true }));
  return toIdentity(unless(NO_SUCH_PATH, () => fs.statSync(file, { bigint: true })));
}

export interface Whereabouts {
  /** The path without links. Its last part need not exist. */
  readonly path: string;
  /** It stands for a file that some process has open, which is to be written to and never replaced. */
  readonly isDescriptor: boolean;
  /** Set if that is our own standard output or error. */
  readonly standard?: number | undefined;
}

/** Follows links as the system does. Nothing is tidied as text first: `link/..` is the folder above the link's target. */
export function locate(given: string): Whereabouts {
  if (given === STANDARD_STREAM || given === "/dev/stdout") return { path: "/dev/stdout", isDescriptor: true, standard: STDOUT };
  if (given === "/dev/stderr") return { path: given, isDescriptor: true, standard: STDERR };
  let path = given;
  for (let links = 0; links < MOST_LINKS; links++) {
    const folder = fs.realpathSync.native(paths.dirname(path));
    const name = paths.basename(path);
    path = paths.join(folder, name);
    const [isDescriptor, owner] = DESCRIPTOR_FOLDER.exec(folder) ?? [];
    if (isDescriptor) {
      const isOwn = owner === undefined || owner === fs.readlinkSync("/proc/self");
      return { path, isDescriptor: true, standard: [STDOUT, STDERR].find((number) => isOwn && String(number) === name) };
    }
    const link = unless(["EINVAL", "ENOENT", "UNKNOWN"], () => fs.readlinkSync(path));
    if (link === undefined) break;
    path = paths.isAbsolute(link) ? link : folder + paths.sep + link;
  }
  return { path, isDescriptor: false };
}
