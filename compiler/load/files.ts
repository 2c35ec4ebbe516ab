import { existsSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve } from "node:path";
import { encode } from "../../runtime/base/bytes.js";
import { downloadWhole, type FetchRules } from "../../runtime/node/system/download.js";
import { readWhole } from "../../runtime/node/system/input.js";
import { isUrl, publicName } from "../../runtime/node/system/urls.js";
import type { Span } from "../diagnostics/reporter.js";

const LARGEST_MAPPING = 16 * 2 ** 20;

/** The mapping, or one that it extends. */
export class MappingFile {
  location: string;
  readonly isRemote: boolean;
  /** In messages. */
  readonly name: string;
  /** In generated code, where it is the same on every machine. */
  readonly shortName: string;
  /** The same for every path to it. */
  readonly identity: string;
  /** Where its text begins among the offsets of all the files, once it is read. */
  start = Number.POSITIVE_INFINITY;

  constructor(location: string, main?: MappingFile) {
    this.location = location;
    this.isRemote = isUrl(location);
    this.name = publicName(location);
    this.shortName = main && !this.isRemote ? relative(main.folder, location).replaceAll("\\", "/") : basename(this.name);
    this.identity = identityOfPath(location);
  }

  get folder(): string {
    return resolve(dirname(this.location));
  }

  /** Nothing means a local file, which a fetched mapping may not name. */
  beside(path: string): string | undefined {
    if (isUrl(path)) return path;
    if (this.isRemote) return isAbsolute(path) || /^[a-z]+:/i.test(path) ? undefined : new URL(path, this.location).href;
    return isAbsolute(path) ? path : join(dirname(this.location), path);
  }
}

function identityOfPath(location: string): string {
  try {
    return realpathSync(location);
  } catch {
    // It is a URL, a pipe, or not there.
    return location;
  }
}

/** Reads a mapping and the files that it names, each once. */
export class MappingFiles {
  /** The local files that were looked for, so that `--watch` can follow them. */
  readonly paths = new Set<string>();
  /** The tsconfig that covers each function's module, once those are checked. */
  readonly tsconfigs = new Map<string, string | undefined>();
  readonly main: MappingFile;
  readonly rules: FetchRules;
  private readonly bases: MappingFile[] = [];
  private readonly contents = new Map<string, Promise<Uint8Array>>();

  /** `text` stands for a mapping that is not in its file yet. */
  constructor(location: string, rules: FetchRules, text?: string) {
    if (text !== undefined) this.contents.set(location, Promise.resolve(encode(text)));
    this.main = new MappingFile(location);
    this.rules = rules;
  }

  get name(): string {
    return this.main.name;
  }

  get folder(): string {
    return this.main.folder;
  }

  /** Each of `paths` once, as a watcher needs it. */
  get fullPaths(): string[] {
    return [...new Set([...this.paths].map((path) => resolve(path)))];
  }

  /** The file that has this place. */
  fileAt({ start }: Span): MappingFile {
    return this.bases.findLast((base) => base.start <= start) ?? this.main;
  }

  baseOf(heir: MappingFile, path: string): MappingFile | undefined {
    const location = heir.beside(path);
    if (location !== undefined) this.bases.push(new MappingFile(location, this.main));
    return location === undefined ? undefined : this.bases.at(-1);
  }

  /** Nothing if it is over the limit. */
  async readMapping(file: MappingFile): Promise<Uint8Array | undefined> {
    if (file.isRemote) {
      const { url, bytes } = await downloadWhole(file.location, this.rules, LARGEST_MAPPING);
      // What it names is relative to where the redirects led.
      file.location = url;
      return bytes.length > LARGEST_MAPPING ? undefined : bytes;
    }
    if (this.exists(file.location) && statSync(file.location).size > LARGEST_MAPPING) return undefined;
    return this.read(file.location);
  }

  /** Where a table is that is named at this place. `here` tells whether the working folder comes first, comes second or does not count. */
  locate(path: string, span: Span, here: "first" | "second" | "never"): string | undefined {
    const file = this.fileAt(span);
    const beside = file.beside(path);
    if (isUrl(path) || file.isRemote) return here === "first" && !isUrl(path) && this.exists(path) ? path : beside;
    const candidates = { first: [path, beside!], second: [beside!, path], never: [beside!] }[here];
    return candidates.find((candidate) => this.exists(candidate)) ?? beside;
  }

  exists(path: string): boolean {
    this.paths.add(path);
    return existsSync(path);
  }

  read(location: string): Promise<Uint8Array> {
    if (!this.contents.has(location)) this.contents.set(location, readWhole(location, this.rules));
    return this.contents.get(location)!;
  }
}
