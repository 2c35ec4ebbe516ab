import { oncePerKey } from "../base/once.js";
import type { Style } from "../contracts/formats.js";
import { findGroup } from "../contracts/groups.js";
import type { Program } from "../contracts/program.js";
import type { JobOptions } from "../contracts/row-state.js";
import { workbookWithLayout } from "../faults/catalogue/workbook-output.js";
import { failure } from "../faults/error.js";
import { settleOutput } from "../options/settle.js";
import type { OutputOptions } from "../public-types.js";
import { columnsOfOtherGroups } from "./quoting.js";

/** What a file's name suggests. The caller beats it, and so does the mapping, except in the choice between a workbook and text. */
export function optionsForName(name: string): OutputOptions {
  const ending = /\.(\w+)$/.exec(name.toLowerCase().replace(/\.gz$/, ""))?.[1];
  if (ending === "ndjson" || ending === "jsonl") return { format: "ndjson" };
  if (ending === "csv" || ending === "json" || ending === "xlsx") return { format: ending };
  return ending === "tsv" ? { format: "csv", delimiter: "\t" } : {};
}

const ownStyle = /* @__PURE__ */ oncePerKey((program: Program) => settleStyle(program, undefined, {}));

export function styleOf(program: Program, group: string | undefined, options: JobOptions, suggested?: OutputOptions): Style {
  const isOwn = group === undefined && !options.output && !options.startIndex && !suggested;
  return isOwn ? ownStyle(program) : settleStyle(program, group, options, suggested);
}

function settleStyle(program: Program, group: string | undefined, options: JobOptions, byName?: OutputOptions): Style {
  const { output: own = program.defaults.output, nests = false, layout } = findGroup(program, group);
  const isUpToName = byName?.format === "xlsx" || own.format === "xlsx";
  const asked = options.output?.format ?? (isUpToName ? byName?.format : undefined);
  if (layout && asked === "xlsx" && !options.output?.format) throw failure(workbookWithLayout());
  const hasLayout = layout !== undefined && (asked === undefined || asked === (own.format ?? (layout === "frame" && "csv")));
  // A layout is made for one format, whatever the file is called.
  const suggested = hasLayout ? { ...byName, format: undefined } : byName;
  const given = { ...options.output, format: asked };
  const wanted = settleOutput(suggested, own, given).format;
  const isJsonOfCsv = (own.format ?? "csv") === "csv" && wanted !== "csv";
  // What a mapping says for its CSV would make JSON that few programs read.
  const fitting = isJsonOfCsv ? { ...own, encoding: undefined, bom: undefined } : own;
  // A workbook's bytes must reach the file as they are.
  const settings = settleOutput(suggested, fitting, given, wanted === "xlsx" ? { encoding: "utf-8" } : undefined);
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
