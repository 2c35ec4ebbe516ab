import { describeError } from "../../runtime/faults/error.js";
import type { MappingSpec } from "../../schema/mapping.js";
import { Reporter, TOP } from "../diagnostics/reporter.js";
import { MAPPING_VOICE } from "../diagnostics/voices.js";
import type { MappingFiles } from "./files.js";
import { Places } from "./places.js";
import { validateMapping } from "./validate.js";
import { parseMapping } from "./yaml.js";

export interface Loaded {
  readonly reporter: Reporter;
  readonly places: Places;
  /** None if the mistakes leave nothing to analyse. */
  readonly spec: MappingSpec | undefined;
}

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

export async function load(files: MappingFiles, compat: boolean): Promise<Loaded> {
  const places = new Places();
  const unread = { reporter: new Reporter(files.name, ""), places, spec: undefined };
  let bytes: Uint8Array | undefined;
  try {
    bytes = await files.readMapping();
  } catch (error) {
    unread.reporter.report("unreadable-mapping", TOP, { cause: describeError(error, MAPPING_VOICE) });
    return unread;
  }
  if (!bytes) {
    unread.reporter.report("mapping-too-large", TOP, { excess: "is over 16 MiB" }, { hint: "move large lookup tables to files" });
    return unread;
  }
  const { text, badAt } = decode(bytes);
  const reporter = new Reporter(files.name, text);
  if (badAt >= 0)
    reporter.report(
      "unreadable-mapping",
      { start: badAt, end: badAt + 1 },
      { cause: "this character is not valid UTF-8" },
      { hint: "save the mapping as UTF-8" },
    );
  const root = badAt >= 0 ? undefined : parseMapping(text, reporter, places, compat);
  return { reporter, places, spec: root === undefined ? undefined : validateMapping(root, reporter, places, compat) };
}
