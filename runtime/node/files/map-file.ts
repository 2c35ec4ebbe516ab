import { listenerFor, type Mapping } from "../../api/mapping.js";
import { notPaths } from "../../faults/catalogue/options.js";
import { failure } from "../../faults/error.js";
import type { RunOptions, Summary } from "../../public-types.js";
import { createFileSet } from "../system/file-set.js";
import { type Script, standalonePath } from "../system/own-file.js";
import { type GroupPath, runFiles } from "./run-files.js";

export interface NodeMapping extends Mapping {
  /** The compiled mapper's path or URL, from which threads are started. */
  readonly location?: string | undefined;
}

export async function toMappedFile(
  { program, location }: NodeMapping,
  input: string,
  output: string | Partial<Record<string, string>>,
  options: RunOptions = {},
): Promise<Summary> {
  const outputs: GroupPath[] =
    typeof output === "string"
      ? [{ group: options.group, path: output }]
      : Object.entries(output ?? {}).flatMap(([group, path]) => (path === undefined ? [] : { group, path }));
  if (typeof input !== "string" || outputs.length === 0) throw failure(notPaths());
  const script = (): Script | undefined => standalonePath(location);
  const request = { program, inputs: [input], outputs, options, script, listener: listenerFor(options), files: createFileSet() };
  return (await runFiles(request)).counts;
}
