import type { InputOptions, OutputOptions } from "../public-types.js";

export type OptionKind =
  | "text"
  | "sheet"
  | "pattern"
  | "switch"
  | "count"
  | "level"
  | "integer"
  | "size"
  | "names"
  | "aliases"
  | "labels"
  | readonly string[];

export interface OptionSpec {
  readonly kind: OptionKind;
  readonly default?: string | number | boolean;
}

// These two tables drive the mapping's keys, the flags, the API and the reference page.
export const INPUT_OPTIONS = {
  sheet: { kind: "sheet" },
  encoding: { kind: "text" },
  delimiter: { kind: "text" },
  collapseDelimiters: { kind: "switch", default: false },
  quote: { kind: "text", default: '"' },
  escape: { kind: "text" },
  relaxQuotes: { kind: "switch", default: false },
  backslashEscapes: { kind: "switch", default: false },
  excelText: { kind: "switch", default: false },
  nullValues: { kind: "names" },
  comment: { kind: "text" },
  trim: { kind: "switch", default: false },
  header: { kind: "switch", default: true },
  columns: { kind: "names" },
  aliases: { kind: "aliases" },
  skipLines: { kind: "count" },
  skipRows: { kind: "count", default: 0 },
  maxRows: { kind: "count" },
  skipFooter: { kind: "count" },
  stopAt: { kind: "pattern" },
  repeatedHeaders: { kind: ["skip", "keep"], default: "skip" },
  emptyRows: { kind: ["skip", "keep"], default: "skip" },
  shortRows: { kind: ["pad", "error"], default: "pad" },
  longRows: { kind: ["error", "truncate"], default: "error" },
  maxRecordSize: { kind: "size", default: "16 MiB" },
} as const satisfies Record<keyof InputOptions, OptionSpec>;

export const OUTPUT_OPTIONS = {
  format: { kind: ["csv", "ndjson", "json", "xlsx"], default: "csv" },
  delimiter: { kind: "text", default: "," },
  quote: { kind: "text", default: '"' },
  escape: { kind: "text" },
  quoting: { kind: ["minimal", "all", "text"], default: "minimal" },
  quoted: { kind: "names" },
  newline: { kind: ["lf", "crlf"], default: "lf" },
  finalNewline: { kind: "switch", default: true },
  header: { kind: "switch", default: true },
  labels: { kind: "labels" },
  encoding: { kind: "text", default: "utf-8" },
  bom: { kind: "switch", default: false },
  escapeFormulas: { kind: "switch", default: false },
  excel: { kind: "switch", default: false },
  gzipLevel: { kind: "level", default: 1 },
} as const satisfies Record<keyof OutputOptions, OptionSpec>;
