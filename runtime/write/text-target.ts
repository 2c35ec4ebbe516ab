import type { Target } from "../map/job.js";
import { type OutputSettings, settleOutput } from "../options.js";
import type { Program } from "../program.js";
import type { OutputOptions, RunOptions } from "../public-types.js";
import { type Portion, TextOutput, type TextTarget } from "./text-output.js";

/** What a file's name suggests. The mapping and the caller both beat it. */
export function optionsForName(name: string): OutputOptions {
  const ending = /\.(\w+)$/.exec(name.toLowerCase().replace(/\.gz$/, ""))?.[1];
  if (ending === "ndjson" || ending === "jsonl") return { format: "ndjson" };
  return ending === "json" ? { format: "json" } : ending === "tsv" ? { delimiter: "\t" } : {};
}

export function outputSettings(program: Program, options: RunOptions, suggested?: OutputOptions): OutputSettings {
  return settleOutput(suggested, program.output, options.output);
}

export function textTarget(program: Program, group: string | undefined, target: Omit<TextTarget, "quotesLoneEmpty">): Target {
  return { group, open: (heap) => new TextOutput(heap, { ...target, quotesLoneEmpty: !program.rules?.bareEmptyRow }) };
}

export function portionOf({ startIndex }: RunOptions): Portion {
  return startIndex ? "shard" : "whole";
}
