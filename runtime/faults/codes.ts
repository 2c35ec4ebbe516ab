/** What a mapper can say while it runs. A row error can be collected as a reject; the other errors end the run. Codes are for good. */
export const RUN_CODES = {
  required: { kind: "row error", about: "`required` met a blank." },
  "assert-failed": { kind: "row error", about: "An `assert`'s condition does not hold." },
  "not-unique": { kind: "row error", about: "`unique` met a value that a written row had." },
  "blank-operand": { kind: "row error", about: "Some of a formula's columns are blank, and others are not. See its `blank`." },
  "division-by-zero": { kind: "row error", about: "A formula divides by zero." },
  "endless-quotient": { kind: "row error", about: "A formula's result has no last digit, and there is no `scale`." },
  "group-rejected": {
    kind: "row error",
    about: "Another row is at fault: one of the same row group, or the one that `fillDown` takes a cell from.",
  },
  "lookup-miss": { kind: "row error", about: "A key is not in the table, and there is no `missingValue`." },
  "no-match": { kind: "row error", about: "A `regexp` with `onMismatch: error` did not match." },
  "part-size": { kind: "row error", about: "A part of a `multipartString` is absent, too long, or too short without `pad`." },
  "bad-date": { kind: "row error", about: "A value fits no date pattern, or the date does not exist." },
  "bad-number": { kind: "row error", about: "A value is not a number of the expected form." },
  "bad-boolean": { kind: "row error", about: "A value is none of the words for true and false." },
  "function-failed": { kind: "row error", about: "Your function threw, or returned something other than text." },
  "broken-surrogate": { kind: "row error", about: "A result holds half of a surrogate pair." },
  "unwritable-value": {
    kind: "row error",
    about: "A value does not fit the output's encoding, its lack of quotes, its layout, a workbook's cell, or a JavaScript number.",
  },
  "bad-quote": { kind: "row error", about: "Text follows a closing quote. See `relaxQuotes`." },
  "long-row": { kind: "row error", about: "A row has more cells than the header. See `longRows`." },
  "short-row": { kind: "warning or row error", about: "A row has fewer cells than the header. See `shortRows`." },
  "bad-record": {
    kind: "row error",
    about: "A record is neither an object nor an array of cells, or one of its values has no text form.",
  },
  "error-cell": {
    kind: "row error",
    about: "A workbook's cell that is read holds an error such as `#N/A`, or a formula with no result.",
  },
  "unknown-column": {
    kind: "error",
    about: "The input lacks a column that the mapping reads. Under `--compat` this is a warning.",
  },
  "repeated-column": { kind: "error", about: "A name that is read, or written to an object, stands twice." },
  "columns-differ": {
    kind: "error",
    about: "The mapping copies columns without naming them, and a later input has others than the first.",
  },
  "unclosed-quote": { kind: "error", about: "A quote never closes." },
  "bad-encoding": { kind: "error", about: "The bytes are not valid in the input's encoding." },
  "empty-input": { kind: "error", about: "The input has no header and no row." },
  "not-csv": { kind: "error", about: "The input is an archive, a PDF, a picture, or a workbook that the mapper cannot read." },
  "bad-workbook": { kind: "error", about: "The workbook is cut short or damaged." },
  "workbook-too-large": { kind: "error", about: "A part of the workbook unpacks to more than its limit." },
  "unknown-sheet": { kind: "error", about: "The workbook has no sheet of cells with that name or number." },
  "bad-gzip": { kind: "error", about: "The gzip data is cut short or damaged." },
  "record-too-large": { kind: "error", about: "A row is over `maxRecordSize`, often because a quote was left open." },
  "too-many-columns": { kind: "error", about: "A row has more than 65,536 cells." },
  "group-too-large": {
    kind: "error",
    about: "A row group that is held back is over 256 MiB, or a thread needs over 2 GiB of memory.",
  },
  "too-many-keys": { kind: "error", about: "The keys of `distinct` or `unique` are over 1 GiB." },
  "too-much-held": { kind: "error", about: "The rows that `sort` and `groupBy` hold are over 1 GiB." },
  "sheet-full": { kind: "error", about: "An output has more rows, columns or bytes than a workbook's sheet holds." },
  "too-many-rejects": { kind: "error", about: "More rows were rejected than `maxRejects` allows." },
  "cannot-read": { kind: "error", about: "An input cannot be opened or read." },
  "cannot-write": { kind: "error", about: "An output cannot be created or written, as on a full disk." },
  "download-failed": { kind: "error", about: "A server gave an error status, timed out or broke off." },
  interrupted: { kind: "error", about: "A signal stopped the run." },
  stale: { kind: "error", about: "A check of compiled files found some that are stale or missing." },
  "bad-option": {
    kind: "error",
    about:
      "A flag or option is wrong. A command exits with 2. As a warning: a listener's promise was rejected after `mapText` had returned.",
  },
  "column-left-out": { kind: "warning", about: "A column is not copied: the input lacks it, or it is not declared." },
  "hidden-column": {
    kind: "warning",
    about: "`filter`, `distinct` or `groupColumn` reads an input column, though the mapping makes another of that name.",
  },
  "doubtful-header": {
    kind: "warning or error",
    about: "The line that is taken for the header looks like data, or a later one looks like the header.",
  },
  "doubtful-encoding": { kind: "warning", about: "A word suggests that the encoding was guessed wrongly. See `encoding`." },
  "doubtful-formula": { kind: "warning", about: "A formula's stored 0 may be only a placeholder, as some libraries write." },
  "repeated-header": { kind: "warning", about: "A row has the header's names, as in joined files. See `repeatedHeaders`." },
  "repeated-group": {
    kind: "warning",
    about: "A key of `groupColumn` comes back, so its rows are totalled or written twice. See `groupColumn.repeats`.",
  },
  "total-row": { kind: "warning", about: "The last rows are unlike those above, as a total or small print is. See `skipFooter`." },
  "row-left-out": {
    kind: "warning",
    about:
      "A row that is left out as a footer or a title may be one of the table's own, or one that is left out on purpose starts a row group.",
  },
  "swallowed-rows": { kind: "warning", about: "A quoted cell seems to hold whole rows. See `quote`." },
  "excel-text": { kind: "warning", about: 'A cell in the first rows is written as `="007"`. See `excelText`.' },
  "cells-dropped": { kind: "warning", about: "`longRows: truncate` dropped cells that are not blank." },
  "rows-out-of-place": {
    kind: "warning",
    about:
      "A rejects file is mapped by a mapping that looks at other rows: for row groups, counters, `distinct`, `unique` or `fillDown`.",
  },
  "mixed-rejects": { kind: "warning", about: "A rejects file is mapped whose rows come from inputs with different columns." },
  "rejects-lose-numbers": {
    kind: "warning",
    about:
      "A workbook's rows are in a rejects file, where their numbers have a point, and the mapping reads text with another decimal mark.",
  },
  "split-totals": {
    kind: "warning",
    about: "An output is split into files, and the end of its layout may count or add up the rows of all of them.",
  },
  "source-is-text": { kind: "warning", about: "A source that looks like a path is taken for the CSV text itself." },
  "not-a-workbook": {
    kind: "warning",
    about: "Text has a workbook's name: an output named `.xls`, a rejects file, or an `.xlsx` for which another format was asked.",
  },
  rejected: { kind: "warning", about: "The run is done, but some rows are in the rejects file." },
  detected: { kind: "note", about: "An encoding, delimiter, title or padding was detected." },
};

export type RunCode = keyof typeof RUN_CODES;
