import { type AnyRunOptions, listenerFor, type Mapping } from "../../api/mapping.js";
import { notPaths } from "../../faults/catalogue/options.js";
import { failure } from "../../faults/error.js";
import type { Summary } from "../../public-types.js";
import { FileSet } from "../system/file-set.js";
import { type OwnFile, realPathOf, type Script, scriptOf } from "../threads/script.js";
import { type GroupPath, runFiles } from "./run-files.js";

export interface NodeMapping extends Mapping {
  /** A module that is compiled along with a program has none. */
  readonly ownFile?: OwnFile;
}

export async function toMappedFile<Result extends Summary>(
  { program, ownFile }: NodeMapping,
  input: string,
  output: string | Partial<Record<string, string>>,
  options: AnyRunOptions = {},
): Promise<Result> {
  const outputs: GroupPath[] =
    typeof output === "string"
      ? [{ group: options.group, path: output }]
      : Object.entries(output ?? {}).flatMap(([group, path]) => (path === undefined ? [] : { group, path }));
  if (typeof input !== "string" || outputs.length === 0) throw failure(notPaths());
  const script = (): Script | undefined => scriptOf(ownFile);
  const ownPath = ownFile && realPathOf(ownFile);
  const files = new FileSet({ sources: ownPath ? [ownPath] : [] });
  const request = { program, inputs: [input], outputs, options, script, listener: listenerFor(options), files };
  return (await runFiles(request)).counts as Result;
}
