import { ListenerPromises } from "../../api/listener-promises.js";
import { type AnyRunOptions, listenerFor, type WritingMapping } from "../../api/mapping.js";
import { isCsv, openSource } from "../../api/sources.js";
import { notPaths } from "../../faults/catalogue/options.js";
import { failure } from "../../faults/error.js";
import type { SplitOptions, Summary } from "../../public-types.js";
import { FileSet } from "../system/file-set.js";
import { type OwnFile, realPathOf } from "../threads/script.js";
import type { Threads } from "../threads/split.js";
import type { GroupPath } from "./file-request.js";
import { runFiles } from "./run-files.js";

export interface NodeMapping extends WritingMapping {
  /** A module that is compiled along with a program has neither. */
  readonly ownFile?: OwnFile;
  readonly threadsFrom?: (ownFile: OwnFile) => Threads;
}

export async function toMappedFile<Result extends Summary>(
  { program, ownFile, threadsFrom }: NodeMapping,
  input: unknown,
  output: string | Partial<Record<string, string>>,
  options: AnyRunOptions & SplitOptions = {},
): Promise<Result> {
  const outputs: GroupPath[] =
    typeof output === "string"
      ? [{ group: options.group, path: output }]
      : Object.entries(output ?? {}).flatMap(([group, path]) => (path === undefined ? [] : { group, path }));
  const isPath = typeof input === "string";
  // Bytes may as well be meant for a path, as Node's own functions take them.
  const areRecords = !isCsv(input) && (Symbol.iterator in Object(input) || Symbol.asyncIterator in Object(input));
  if (!(isPath || areRecords) || outputs.length === 0) throw failure(notPaths());
  const ownPath = ownFile && realPathOf(ownFile);

  // The caller's signal stops the run, and so does a listener's promise that rejects.
  const { signal } = options;
  const stop = new AbortController();
  const passOnAbort = (): void => stop.abort(signal?.reason);
  const promises = new ListenerPromises((reason) => stop.abort(reason));
  const source = isPath ? undefined : openSource(input);
  signal?.addEventListener("abort", passOnAbort);
  try {
    signal?.throwIfAborted();
    const { counts } = await runFiles({
      program,
      inputs: isPath ? [input] : [],
      feed: source?.feed,
      outputs,
      // A copy would lose the options that are inherited.
      options: Object.create(options, { signal: { value: stop.signal } }),
      threads: ownFile && threadsFrom?.(ownFile),
      listener: listenerFor(options, promises),
      files: new FileSet({ sources: ownPath ? [ownPath] : [], approval: () => promises.fulfilled() }),
    });
    await promises.fulfilled();
    return counts as Result;
  } finally {
    source?.close();
    signal?.removeEventListener("abort", passOnAbort);
  }
}
