import { show } from "../../runtime/base/show.js";
import { describeError } from "../../runtime/faults/error.js";
import type { MappingSpec } from "../../schema/mapping.js";
import { Reporter, type Span, TOP } from "../diagnostics/reporter.js";
import { MAPPING_VOICE } from "../diagnostics/voices.js";
import { extend } from "./extends.js";
import type { MappingFile, MappingFiles } from "./files.js";
import { Places } from "./places.js";
import { hasColumns, validateMapping } from "./validate.js";
import { parseMapping } from "./yaml.js";

export interface Loaded {
  readonly reporter: Reporter;
  readonly places: Places;
  /** None if the mistakes leave nothing to analyse. */
  readonly spec: MappingSpec | undefined;
}

const MOST_FILES = 100;

function decode(bytes: Uint8Array): { text: string; badAt: number } {
  const encoding =
    bytes[0] === 0xff && bytes[1] === 0xfe ? "utf-16le" : bytes[0] === 0xfe && bytes[1] === 0xff ? "utf-16be" : "utf-8";
  const text = new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, "\n");
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes);
    return { text, badAt: -1 };
  } catch {
    return { text, badAt: text.indexOf("\ufffd") };
  }
}

/** Reads a mapping, and those that it extends. */
class Loader {
  readonly places = new Places();
  readonly reporter: Reporter;
  /** Each file once, after all that it extends. */
  readonly specs: MappingSpec[] = [];
  private readonly files: MappingFiles;
  private readonly compat: boolean;
  private readonly seen = new Set<string>();

  constructor(files: MappingFiles, compat: boolean) {
    this.files = files;
    this.compat = compat;
    this.reporter = new Reporter(files.name);
  }

  /** `named` is where another mapping names this one, and `heirs` are those on the way here. Returns whether all could be read. */
  async add(file: MappingFile, named: Span = TOP, heirs: readonly MappingFile[] = []): Promise<boolean> {
    const refuse = (cause: string, hint?: string): false => {
      this.reporter.report("bad-base", named, { cause }, { hint });
      return false;
    };
    const circle = heirs.findIndex(({ identity }) => identity === file.identity);
    if (circle >= 0)
      return refuse(
        `the mappings extend one another in a circle: ${[...heirs.slice(circle), file].map(({ name }) => name).join(", ")}`,
      );
    if (this.seen.has(file.identity)) return true;
    if (this.seen.add(file.identity).size > MOST_FILES) return refuse(`a mapping can be made of at most ${MOST_FILES} files`);
    const spec = await this.read(file, named);
    if (!spec) return false;
    if (heirs.length > 0 && spec.version !== 2)
      return refuse(`${show(file.name)} is not a mapping of version 2`, "give it version: 2");

    const bases = [spec.extends ?? []].flat();
    for (const [index, path] of bases.entries()) {
      const span = Array.isArray(spec.extends) ? this.places.of(spec.extends, index) : this.places.of(spec, "extends");
      const base = this.files.baseOf(file, path);
      if (!base) this.reporter.report("not-from-url", span, { what: `the local file ${show(path)}` });
      if (!base || !(await this.add(base, span, [...heirs, file]))) return false;
    }
    this.specs.push(spec);
    return true;
  }

  private async read(file: MappingFile, named: Span): Promise<MappingSpec | undefined> {
    const { reporter, places, compat } = this;
    let bytes: Uint8Array | undefined;
    try {
      bytes = await this.files.readMapping(file);
    } catch (error) {
      return void reporter.report("unreadable-mapping", named, { cause: describeError(error, MAPPING_VOICE) });
    }
    if (!bytes)
      return void reporter.report(
        "mapping-too-large",
        named,
        { excess: "is over 16 MiB" },
        { hint: "move large lookup tables to files" },
      );
    const { text, badAt } = decode(bytes);
    const start = reporter.addFile(file.name, text);
    file.start = start;
    if (badAt >= 0) {
      const span = { start: start + badAt, end: start + badAt + 1 };
      return void reporter.report(
        "unreadable-mapping",
        span,
        { cause: "this character is not valid UTF-8" },
        { hint: "save the mapping as UTF-8" },
      );
    }
    const root = parseMapping(text, { reporter, places, compat, start });
    return root === undefined ? undefined : validateMapping(root, { reporter, places, compat, start });
  }
}

export async function load(files: MappingFiles, compat: boolean): Promise<Loaded> {
  const loader = new Loader(files, compat);
  const { reporter, places, specs } = loader;
  const isWhole = await loader.add(files.main);
  const spec = isWhole ? specs.reduce((base, own) => extend(base, own, places) as MappingSpec) : undefined;
  return { reporter, places, spec: spec && hasColumns(spec, reporter) ? spec : undefined };
}
