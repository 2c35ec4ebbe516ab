import { oncePerKey } from "../base/once.js";
import type { Style } from "../contracts/formats.js";
import { findGroup } from "../contracts/groups.js";
import type { Program } from "../contracts/program.js";
import type { JobOptions } from "../contracts/row-state.js";
import { settleOutput } from "../options/settle.js";
import type { OutputOptions } from "../public-types.js";
import { columnsOfOtherGroups } from "./quoting.js";

/** What a file's name suggests. The mapping and the caller both beat it. */
export function optionsForName(name: string): OutputOptions {
  const ending = /\.(\w+)$/.exec(name.toLowerCase().replace(/\.gz$/, ""))?.[1];
  if (ending === "ndjson" || ending === "jsonl") return { format: "ndjson" };
  if (ending === "json") return { format: "json" };
  return ending === "tsv" ? { delimiter: "\t" } : {};
}

const ownStyle = /* @__PURE__ */ oncePerKey((program: Program) => settleStyle(program, undefined, {}));

export function styleOf(program: Program, group: string | undefined, options: JobOptions, suggested?: OutputOptions): Style {
  const isOwn = group === undefined && !options.output && !options.startIndex && !suggested;
  return isOwn ? ownStyle(program) : settleStyle(program, group, options, suggested);
}

function settleStyle(program: Program, group: string | undefined, options: JobOptions, byName?: OutputOptions): Style {
  const { output: own = program.defaults.output, nests = false, layout } = findGroup(program, group);
  const asked = options.output?.format;
  const hasLayout = layout !== undefined && (asked === undefined || asked === (own.format ?? (layout === "frame" && "csv")));
  // A layout is made for one format, whatever the file is called.
  const suggested = hasLayout ? { ...byName, format: undefined } : byName;
  const isJsonOfCsv = (own.format ?? "csv") === "csv" && settleOutput(suggested, own, options.output).format !== "csv";
  // What a mapping says for its CSV would make JSON that few programs read.
  const settings = settleOutput(suggested, isJsonOfCsv ? { ...own, encoding: undefined, bom: undefined } : own, options.output);
  const { format, header, finalNewline } = settings;
  const lineEnd = settings.newline === "crlf" ? "\r\n" : "\n";
  const endsEachRow = format !== "json" && finalNewline;
  const hasOnlyRows = format === "ndjson" || (format === "csv" && !header);
  return {
    ...settings,
    nests,
    hasLayout,
    lineEnd,
    before: endsEachRow ? "" : `${format === "json" ? "," : ""}${lineEnd}`,
    after: endsEachRow ? lineEnd : "",
    writtenElsewhere: settings.quoted && columnsOfOtherGroups(program, group),
    quotesLoneEmpty: program.manners.quotesLoneEmpty,
    goesOn: hasOnlyRows && (options.startIndex ?? 0) > 0,
  };
}
