import { badOption } from "../errors.js";
import type { Program } from "../program.js";
import type { RunOptions, Summary } from "../public-types.js";
import { standalonePath } from "./own-file.js";
import { type GroupPath, runFiles } from "./run-files.js";

/** `ownLocation` is the compiled mapper's path or URL, from which threads are started. */
export const toMappedFile = async (
  program: Program,
  ownLocation: string | undefined,
  input: string,
  output: string | Partial<Record<string, string>>,
  options: RunOptions = {},
): Promise<Summary> => {
  const given = typeof output === "string" ? [[options.group, output]] : Object.entries(output ?? {});
  const outputs = given.filter(([, path]) => path !== undefined) as unknown as GroupPath[];
  if (typeof input !== "string" || !outputs.length)
    throw badOption("mapFile takes the input's path, and the output's path or a path for each group");
  const [counts] = await runFiles(program, [input], outputs, { script: () => standalonePath(ownLocation) }, options);
  return counts;
};
