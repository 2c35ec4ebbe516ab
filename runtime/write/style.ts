import { oncePerKey } from "../base/once.js";
import type { Style } from "../contracts/formats.js";
import type { Program } from "../contracts/program.js";
import type { JobOptions } from "../contracts/row-state.js";
import { settleOutput } from "../options/settle.js";
import type { OutputOptions } from "../public-types.js";

/** What a file's name suggests. The mapping and the caller both beat it. */
export function optionsForName(name: string): OutputOptions {
  const ending = /\.(\w+)$/.exec(name.toLowerCase().replace(/\.gz$/, ""))?.[1];
  if (ending === "ndjson" || ending === "jsonl") return { format: "ndjson" };
  if (ending === "json") return { format: "json" };
  return ending === "tsv" ? { delimiter: "\t" } : {};
}

const ownStyle = /* @__PURE__ */ oncePerKey((program: Program) => settleStyle(program, {}));

export function styleOf(program: Program, options: JobOptions, suggested?: OutputOptions): Style {
  return options.output || options.startIndex || suggested ? settleStyle(program, options, suggested) : ownStyle(program);
}

function settleStyle(program: Program, options: JobOptions, suggested?: OutputOptions): Style {
  const own = program.defaults.output;
  const isJsonOfCsv = (own.format ?? "csv") === "csv" && settleOutput(suggested, own, options.output).format !== "csv";
  // What a mapping says for its CSV would make JSON that few programs read.
  const settings = settleOutput(suggested, isJsonOfCsv ? { ...own, encoding: undefined, bom: undefined } : own, options.output);
  const { format, header, finalNewline } = settings;
  const lineEnd = settings.newline === "crlf" ? "\r\n" : "\n";
  const endsEachRow = format !== "json" && finalNewline;
  const hasOnlyRows = format === "ndjson" || (format === "csv" && !header);
  return {
    ...settings,
    nests: program.columns.nests === true,
    lineEnd,
    before: endsEachRow ? "" : `${format === "json" ? "," : ""}${lineEnd}`,
    after: endsEachRow ? lineEnd : "",
    quotesLoneEmpty: program.manners.quotesLoneEmpty,
    goesOn: hasOnlyRows && (options.startIndex ?? 0) > 0,
  };
}
