import { overwritesSource, sameOutputTwice } from "../../faults/catalogue/options.js";
import { notRestored } from "../../faults/catalogue/system.js";
import { type CsvmapError, failure } from "../../faults/error.js";
import { OUTPUT_OPTIONS } from "../../options/table.js";
import { fs, NO_SUCH_PATH, type Stats, tidy, unless } from "./builtins.js";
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

/** A regular file that is open only while it is written, so a run may have thousands. */
export interface ClosedFile {
  /** The file whose place it will take. */
  readonly replaces: Identity | undefined;
  append(bytes: Uint8Array): void;
}

interface Claim {
  readonly place: Whereabouts;
  /** Of whatever is there now. */
  readonly stats: Stats | undefined;
  /** The regular file that is there now. */
  readonly old: { readonly identity: Identity | undefined; readonly size: number } | undefined;
}

interface Member extends Claim {
  readonly destination: Destination;
}

const isReplaceable = ({ place, stats, old }: Claim): boolean => !place.isDescriptor && (old !== undefined || !stats);

function undoAll(replacements: readonly Replacement[], cause: CsvmapError): CsvmapError {
  const stuck = [...replacements].reverse().filter((replacement) => !tidy(() => replacement.undo()));
  return stuck.length === 0 ? cause : failure(notRestored(cause.fault, stuck));
}

/** The files that one run writes. Either all take their places, or none does. */
export class FileSet {
  private readonly rules: FileSetRules;
  private members: Member[] = [];
  private replacements: { readonly name: string; readonly replacement: Replacement }[] = [];
  /** The paths, identities and standard streams that the outputs have. */
  private readonly claimed = new Set<string | number | undefined>();
  private sources: ReadonlySet<Identity | undefined> | undefined;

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

  openClosed(path: string): ClosedFile {
    const writing = <Result>(work: () => Result): Result => {
      try {
        return work();
      } catch (error) {
        throw cannotWrite(error, path);
      }
    };
    return writing(() => {
      const claim = this.claim(path);
      if (!isReplaceable(claim)) throw new Error("it is not a regular file");
      const replacement = this.rules.dryRun ? undefined : this.replace(path, claim);
      replacement?.file.close();
      return { replaces: claim.old?.identity, append: (bytes) => writing(() => replacement?.append(bytes)) };
    });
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
    const files = this.replacements;
    const begun: Replacement[] = [];
    const placed = new Set<Identity | undefined>();
    for (const { name, replacement } of files) {
      try {
        // On a disk that ignores case, two new names show only now that they are one.
        const there = begun.length > 0 ? identityOf(replacement.target) : undefined;
        if (there && placed.has(there)) throw failure(sameOutputTwice(name));
        begun.push(replacement);
        const isLast = begun.length === files.length;
        replacement.commit(isLast);
        if (!isLast) placed.add(identityOf(replacement.target));
      } catch (error) {
        throw undoAll(begun, cannotWrite(error, name));
      }
    }
    for (const replacement of begun) replacement.dropBackup();
  }

  /** Lets go of every file, and removes the temporary ones. */
  discard(): void {
    for (const { destination } of this.members) destination.release();
    for (const { replacement } of this.replacements) replacement.discard();
    this.members = [];
    this.replacements = [];
    this.claimed.clear();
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
    const claim = this.claim(path);
    const { standard } = claim.place;
    if (this.rules.dryRun && standard !== STDOUT) return { ...claim, destination: nowhere(path) };

    const replacement = isReplaceable(claim) ? this.replace(path, claim) : undefined;
    const file = replacement?.file ?? (standard === undefined ? await OpenFile.open(path, "a") : new OpenFile(standard));
    const name = standard === STDOUT ? "stdout" : path;
    const plain = replacement || claim.old ? regularFile(name, file) : stream(name, file);
    return { ...claim, destination: /\.gz$/i.test(path) ? gzipped(plain, gzipLevel) : plain };
  }

  private replace(name: string, { place, stats }: Claim): Replacement {
    const replacement = new Replacement(place.path, stats);
    this.replacements.push({ name, replacement });
    return replacement;
  }

  /** Finds what is at the path, and refuses it if it is another output or one of the run's sources. */
  private claim(path: string): Claim {
    const place = unless(this.rules.dryRun ? NO_SUCH_PATH : [], () => locate(path)) ?? { path, isDescriptor: false };
    const { standard } = place;
    const stats = standard === undefined ? unless(["ENOENT"], () => fs.statSync(path)) : fs.fstatSync(standard);
    if (!stats && /[\\/]$/.test(path)) throw new Error("it names a folder");
    const old = stats?.isFile() ? { identity: identityOf(standard ?? path), size: stats.size } : undefined;
    this.refuseClash(path, place, old?.identity);
    return { place, stats, old };
  }

  private refuseClash(path: string, place: Whereabouts, identity: Identity | undefined): void {
    const { claimed } = this;
    const { standard } = place;
    // Standard output and error may well lead to one file.
    const sharesFile =
      standard === undefined ||
      this.members.some((other) => other.place.standard === undefined && other.old?.identity === identity);
    const isTaken = claimed.has(standard ?? place.path) || (identity !== undefined && claimed.has(identity) && sharesFile);
    if (isTaken && place.path !== "/dev/null") throw failure(sameOutputTwice(path));
    claimed.add(standard ?? place.path).add(identity);
    if (identity === undefined) return;
    this.sources ??= new Set([...(this.rules.sources ?? [])].map((source) => identityOf(source)));
    if (this.sources.has(identity)) throw failure(overwritesSource(path));
  }
}
