import { badOption } from "../options.js";
import type { Program } from "../program.js";
import type { RunOptions, Summary } from "../public-types.js";
import { standalonePath } from "./own-file.js";
import { FileRun } from "./run-files.js";

/** `ownLocation` is the compiled mapper's path or URL, from which threads are started. */
export async function toMappedFile(
  program: Program,
  ownLocation: string | undefined,
  input: string,
  output: string | Partial<Record<string, string>>,
  options: RunOptions = {},
): Promise<Summary> {
  const outputs =
    typeof output === "string"
      ? [{ group: options.group, path: output }]
      : Object.entries(output ?? {}).flatMap(([group, path]) => (path === undefined ? [] : { group, path }));
  if (typeof input !== "string" || outputs.length === 0)
    throw badOption("mapFile takes the input's path, and the output's path or a path for each group");
  const script = (): { path: string } | undefined => {
    const path = standalonePath(ownLocation);
    return path === undefined ? undefined : { path };
  };
  return new FileRun(program, { inputs: [input], outputs, script }, options).run();
}
