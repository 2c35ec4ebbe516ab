import { overwritesSource, sameOutputTwice } from "../../faults/catalogue/options.js";
import { notRestored } from "../../faults/catalogue/system.js";
import { type CsvmapError, failure } from "../../faults/error.js";
import { OUTPUT_OPTIONS } from "../../options/table.js";
import { fs, NO_SUCH_PATH, tidy, unless } from "./builtins.js";
import { cannotWrite, type Destination, gzipped, nowhere, regularFile, stream } from "./destination.js";
import { type Identity, identityOf, locate, type Whereabouts } from "./file-identity.js";
import { OpenFile } from "./open-file.js";
import { Replacement } from "./replacement.js";
import { STDOUT } from "./standard-streams.js";

export interface FileSetRules {
  /** No file is created or changed. */
  readonly dryRun?: boolean | undefined;
  /** The files that the run is made of, such as its mapping. No output may take their place. */
  readonly sources?: Iterable<string> | undefined;
  /** Awaited once the files are complete. If it rejects, none takes its place. */
  readonly approval?: (() => Promise<void>) | undefined;
}

interface Member {
  readonly destination: Destination;
  readonly place: Whereabouts;
  /** The regular file that is there now. */
  readonly old: { readonly identity: Identity | undefined; readonly size: number } | undefined;
  readonly replacement: Replacement | undefined;
}

function undoAll(replacements: readonly Replacement[], cause: CsvmapError): CsvmapError {
  const stuck = [...replacements].reverse().filter((replacement) => !tidy(() => replacement.undo()));
  return stuck.length === 0 ? cause : failure(notRestored(cause.fault, stuck));
}

/** The files that one run writes. Either all take their places, or none does. */
export class FileSet {
  private readonly rules: FileSetRules;
  private members: Member[] = [];

  constructor(rules: FileSetRules = {}) {
    this.rules = rules;
  }

  /** A path that ends in `.gz` is compressed. */
  async open(path: string, gzipLevel: number = OUTPUT_OPTIONS.gzipLevel.default): Promise<Destination> {
    try {
      const member = await this.openMember(path, gzipLevel);
      this.members.push(member);
      return member.destination;
    } catch (error) {
      throw cannotWrite(error, path);
    }
  }

  /** Whether this destination will take the place of that file. */
  replaces(destination: Destination | undefined, identity: Identity): boolean {
    return this.members.some((member) => member.destination === destination && member.old?.identity === identity);
  }

  /** If the run appends to this file: its size before that. */
  sizeBeforeAppending(identity: Identity | undefined): number | undefined {
    return this.members.find(({ place, old }) => place.isDescriptor && identity !== undefined && old?.identity === identity)?.old
      ?.size;
  }

  keepUp(): Promise<void> {
    return this.everywhere((destination) => destination.keepUp());
  }

  /** Waits until what was written has been taken. */
  settle(): Promise<void> {
    return this.everywhere((destination) => destination.settle());
  }

  async close(): Promise<void> {
    await this.everywhere((destination) => destination.close());
    await this.rules.approval?.();
  }

  /** Puts the closed files in their places. It never yields, so no signal's handler can come between two of them. */
  commit(): void {
    const files = this.members.flatMap(({ destination, replacement }) =>
      replacement ? { name: destination.name, replacement } : [],
    );
    const begun: Replacement[] = [];
    for (const { name, replacement } of files) {
      try {
        // On a disk that ignores case, two new names show only now that they are one.
        const there = begun.length > 0 ? identityOf(replacement.target) : undefined;
        if (there && begun.some(({ target }) => identityOf(target) === there)) throw failure(sameOutputTwice(name));
        begun.push(replacement);
        replacement.commit(begun.length === files.length);
      } catch (error) {
        throw undoAll(begun, cannotWrite(error, name));
      }
    }
    for (const replacement of begun) replacement.dropBackup();
  }

  /** Lets go of every file, and removes the temporary ones. */
  discard(): void {
    for (const { destination, replacement } of this.members) {
      destination.release();
      replacement?.discard();
    }
    this.members = [];
  }

  private async everywhere(action: (destination: Destination) => Promise<void>): Promise<void> {
    for (const { destination } of this.members) {
      try {
        await action(destination);
      } catch (error) {
        throw cannotWrite(error, destination.name);
      }
    }
  }

  private async openMember(path: string, gzipLevel: number): Promise<Member> {
    const { dryRun } = this.rules;
    const place = unless(dryRun ? NO_SUCH_PATH : [], () => locate(path)) ?? { path, isDescriptor: false };
    const { standard } = place;
    const stats = standard === undefined ? unless(["ENOENT"], () => fs.statSync(path)) : fs.fstatSync(standard);
    if (!stats && /[\\/]$/.test(path)) throw new Error("it names a folder");
    const old = stats?.isFile() ? { identity: identityOf(standard ?? path), size: stats.size } : undefined;
    this.refuseClash(path, place, old?.identity);
    if (dryRun && standard !== STDOUT) return { destination: nowhere(path), place, old, replacement: undefined };

    const replacement = !place.isDescriptor && (old || !stats) ? new Replacement(place.path, stats) : undefined;
    const file = replacement?.file ?? (standard === undefined ? await OpenFile.open(path, "a") : new OpenFile(standard));
    const name = standard === STDOUT ? "stdout" : path;
    const plain = replacement || old ? regularFile(name, file) : stream(name, file);
    return { destination: /\.gz$/i.test(path) ? gzipped(plain, gzipLevel) : plain, place, old, replacement };
  }

  private refuseClash(path: string, place: Whereabouts, identity: Identity | undefined): void {
    const clashes = (other: Member): boolean => {
      if (place.standard !== undefined && other.place.standard !== undefined) return place.standard === other.place.standard;
      return (
        (place.path === other.place.path && place.path !== "/dev/null") ||
        (identity !== undefined && other.old?.identity === identity)
      );
    };
    if (this.members.some(clashes)) throw failure(sameOutputTwice(path));
    const source = identity && [...(this.rules.sources ?? [])].find((some) => identityOf(some) === identity);
    if (source) throw failure(overwritesSource(path));
  }
}
