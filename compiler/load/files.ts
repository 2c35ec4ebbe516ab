import { existsSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, resolve } from "node:path";
import { encode } from "../../runtime/base/bytes.js";
import { downloadWhole, type FetchRules } from "../../runtime/node/system/download.js";
import { readWhole } from "../../runtime/node/system/input.js";
import { isUrl, publicName } from "../../runtime/node/system/urls.js";

const LARGEST_MAPPING = 16 * 2 ** 20;

/** Reads a mapping and the files that it names, each once. */
export class MappingFiles {
  /** The local files that were looked for, so that `--watch` can follow them. */
  readonly paths = new Set<string>();
  /** The tsconfig that covers each function's module, once those are checked. */
  readonly tsconfigs = new Map<string, string | undefined>();
  readonly isRemote: boolean;
  /** The mapping's name in messages. */
  readonly name: string;
  /** Its name in generated code, which is the same on every machine. */
  readonly shortName: string;
  readonly rules: FetchRules;
  private location: string;
  private readonly contents = new Map<string, Promise<Uint8Array>>();

  /** `text` stands for a mapping that is not in its file yet. */
  constructor(location: string, rules: FetchRules, text?: string) {
    if (text !== undefined) this.contents.set(location, Promise.resolve(encode(text)));
    this.location = location;
    this.rules = rules;
    this.isRemote = isUrl(location);
    this.name = publicName(location);
    this.shortName = basename(this.name);
  }

  get folder(): string {
    return resolve(dirname(this.location));
  }

  /** Nothing if it is over the limit. */
  async readMapping(): Promise<Uint8Array | undefined> {
    if (this.isRemote) {
      const { url, bytes } = await downloadWhole(this.location, this.rules, LARGEST_MAPPING);
      // What it names is relative to where the redirects led.
      this.location = url;
      return bytes.length > LARGEST_MAPPING ? undefined : bytes;
    }
    if (this.exists(this.location) && statSync(this.location).size > LARGEST_MAPPING) return undefined;
    return this.read(this.location);
  }

  /** Where a table is. Nothing means a local file that a fetched mapping may not name. */
  locate(file: string, compat: boolean): string | undefined {
    if (isUrl(file)) return file;
    if (this.isRemote) {
      if (compat && this.exists(file)) return file;
      return isAbsolute(file) || /^[a-z]+:/i.test(file) ? undefined : new URL(file, this.location).href;
    }
    const beside = isAbsolute(file) ? file : join(dirname(this.location), file);
    return (compat ? [file, beside] : [beside, file]).find((path) => this.exists(path)) ?? beside;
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
