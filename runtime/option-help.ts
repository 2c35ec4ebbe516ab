import type { InputOptions, OutputOptions } from "./public-types.js";

// The words for the option table, kept apart so that a mapper without a command line does not carry them.

export const INPUT_HELP: Record<keyof InputOptions, string> = {
  encoding: "Any WHATWG label. Detected among UTF-8, UTF-16 and Windows-1252",
  delimiter: "Any text, or tab. Detected among comma, semicolon, tab and bar",
  quote: "One character, or none",
  escape: "What stands before a quote inside quotes, if not another quote",
  relaxQuotes: "Keep text after a closing quote",
  comment: "Skip lines that start with this",
  trim: "Strip spaces around cells, outside quotes",
  header: "The first row names the columns",
  columns: "The columns that must be there, and the only ones copied. Without a header, their names in order",
  skipLines: "Lines above the header. Detected within the top 20",
  skipRows: "Data rows to skip in each input",
  maxRows: "Data rows to read from each input",
  emptyRows: "What becomes of rows with only delimiters and spaces",
  shortRows: "What becomes of rows with too few cells",
  longRows: "What becomes of rows with too many cells",
  maxRecordSize: "The largest row, up to 256 MiB",
};

export const OUTPUT_HELP: Record<keyof OutputOptions, string> = {
  format: "If not given, taken from the file's ending",
  delimiter: "Any text, or tab",
  quote: "One character, or none",
  escape: "What to put before a quote inside quotes, if not another quote",
  quoting: "Which cells get quotes",
  newline: "What ends a row",
  finalNewline: "End the last row too",
  header: "Write the column names",
  encoding: "A character that does not fit is a row error",
  bom: "Start with a byte order mark",
  escapeFormulas: "Put ' before a cell that a spreadsheet would take for a formula",
  excel: "For Excel: byte order mark, CRLF and escaped formulas",
};
