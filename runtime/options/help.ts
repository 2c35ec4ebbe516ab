import type { InputOptions, OutputOptions } from "../public-types.js";

// The words for the option table, kept apart so that a mapper without a command line does not carry them.

export const INPUT_HELP: Record<keyof InputOptions, string> = {
  sheet: "In a workbook: a name, or a number from 1. By default, the first visible one that has the columns",
  encoding: "A WHATWG label, or cp437, cp850 or cp852. Detected among utf-8, utf-16 and windows-1252, or by the column names",
  delimiter: "Any text, or tab. Detected among , ; tab and |",
  collapseDelimiters: "Take a run of delimiters for one, and ignore those at a line's ends. A space is then detected too",
  quote: "One character, or none",
  escape: "What stands before an inner quote, if not a quote",
  relaxQuotes: "Keep text that follows the closing quote",
  backslashEscapes: "Read \\t, \\n, \\N and the like, as MySQL and PostgreSQL dump them",
  excelText: 'Read ="007" as 007',
  nullValues: "Cells that stand for no value, such as NULL",
  comment: "Skip lines that start with this",
  trim: "Trim spaces around cells, outside quotes",
  header: "The first row names the columns",
  columns: "The columns that must be there, and the only ones copied. Without a header, their names in order",
  aliases: "Gives an input column the name that the mapping reads",
  skipLines: "Lines above the header. Detected up to 100",
  skipRows: "Data rows to skip in each input",
  maxRows: "Data rows to read in each input",
  skipFooter: "Rows to leave out at the end of each input, not counting empty ones",
  stopAt: "The table ends before the first row whose first cell matches this regular expression",
  repeatedHeaders: "For rows that equal the header, as in joined files",
  emptyRows: "For rows with only delimiters and spaces",
  shortRows: "For rows with too few cells",
  longRows: "For rows with too many cells",
  maxRecordSize: "The largest row, up to 256 MiB",
};

export const OUTPUT_HELP: Record<keyof OutputOptions, string> = {
  format: "If not given, taken from the file's ending. xlsx is an Excel workbook",
  delimiter: "Any text, or tab",
  quote: "One character, or none",
  escape: "What stands before an inner quote, if not a quote",
  quoting: "Which cells get quotes: those that need them, all, or also the header and text columns",
  quoted: "The columns that always get quotes, in place of the text columns",
  newline: "What ends a row",
  finalNewline: "End the last row too",
  header: "Write the column names",
  labels: "The text in the header of CSV or a workbook for a column, which may repeat",
  encoding:
    "utf-8, utf-16le, shift_jis, gbk, or a single-byte encoding such as windows-1252. A character that it lacks is a row error",
  bom: "Start with a byte order mark, in UTF-8 and UTF-16",
  escapeFormulas: "Put ' before a cell that looks like a formula",
  excel: "Sets bom, crlf and escapeFormulas",
  gzipLevel: "For a file that ends in .gz: from 1, the fastest, to 9, the smallest",
};
