import type { Target } from "../map/job.js";
import { settleOutput } from "../options.js";
import type { Program } from "../program.js";
import type { OutputOptions, RunOptions } from "../public-types.js";
import type { ByteSink, Style } from "./text-output.js";

/** What a file's name suggests. The mapping and the caller both beat it. */
export const optionsForName = (name: string): OutputOptions => {
  const ending = /\.(\w+)$/.exec(name.toLowerCase().replace(/\.gz$/, ""))?.[1];
  if (ending === "ndjson" || ending === "jsonl") return { format: "ndjson" };
  return ending === "json" ? { format: "json" } : ending === "tsv" ? { delimiter: "\t" } : {};
};

export const styleOf = (program: Program, options: RunOptions, suggested?: OutputOptions): Style => {
  const settings = settleOutput(suggested, program.output, options.output);
  const { format } = settings;
  const lineEnd = settings.newline === "crlf" ? "\r\n" : "\n";
  const before = format === "json" ? `,${lineEnd}` : settings.finalNewline ? "" : lineEnd;
  return {
    ...settings,
    lineEnd,
    before,
    after: before ? "" : lineEnd,
    quotesLoneEmpty: !program.rules?.bareEmptyRow,
    goesOn: !!options.startIndex && (format === "ndjson" || (format === "csv" && !settings.header)),
  };
};

/** The sink gets UTF-8, whatever the style's encoding. */
export const textTarget = (group: string | undefined, style: Style, sink: ByteSink): Target => [
  group,
  (heap) => heap.host.textOutput(heap, style, sink),
];
