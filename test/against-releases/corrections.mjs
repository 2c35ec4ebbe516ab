// Where today's mappers differ from a release's on purpose, because its result was wrong. Other tests hold the right results.
//
// `without` takes what the correction concerns out of a trial: { mapping, text, options, collects }. A difference is explained
// only if both mappers agree on what is left.

const FIRST = ["5597daf"];
const BOTH = [...FIRST, "f902cc5"];

const withInput = (trial, input) => ({ ...trial, options: { ...trial.options, input: { ...trial.options.input, ...input } } });
const replacing = (pattern, plain) => (trial) => ({ ...trial, text: trial.text.replace(pattern, plain) });

export const CORRECTIONS = [
  {
    reason:
      "An output named .xlsx is a workbook, or is refused by a mapper that cannot write one. It was CSV. No trial has such a name.",
    releases: BOTH,
    without: (trial) => trial,
  },
  {
    reason: "Under maxRows, progress counts the bytes that were read to find the table, which may lie past the last row.",
    releases: BOTH,
    without: (trial) => (trial.options.input?.maxRows === undefined ? trial : { ...trial, countsBytes: false }),
  },
  {
    reason: "Lines of keys and values above a wider table are not its header.",
    releases: FIRST,
    without: (trial) => (/^(Key:|a.b\n)/.test(trial.text) ? withInput(trial, { skipLines: 0 }) : trial),
  },
  {
    reason: "Under escapeFormulas, a cell is guarded after each mark where a spreadsheet may split it.",
    releases: BOTH,
    without: (trial) => (trial.options.output?.escapeFormulas ? replacing(/"12[,;\t]-"|x;=1|"q[;\t]""r"/g, "x")(trial) : trial),
  },
  {
    reason: "A dash after the decimal point means no cents, and not a minus.",
    releases: BOTH,
    without: replacing(/"12,-"|3\.-/g, "12"),
  },
  { reason: "An en dash before a number is a minus.", releases: BOTH, without: replacing(/\u2013/g, "-") },
  { reason: "titleCase follows Unicode's title case.", releases: BOTH, without: replacing(/[\u0130\u01c6]/g, "I") },
  {
    reason: "In a dump, a CR that no LF follows is data.",
    releases: BOTH,
    without: (trial) => (trial.options.input?.backslashEscapes ? replacing(/\r(?!\n)/g, "")(trial) : trial),
  },
  {
    reason: "The rows of a filled group are rejected with its first row, and never join the group before.",
    releases: BOTH,
    without: (trial) => (trial.mapping.groupColumn?.type === "filled" ? { ...trial, collects: false } : trial),
  },
  {
    reason: "What becomes of a repeat of a rejected row's distinct key does not depend on which of that row's cells was bad.",
    releases: BOTH,
    without: (trial) => (trial.mapping.distinct && trial.mapping.groupColumn ? { ...trial, collects: false } : trial),
  },
  {
    reason: "Under --no-header, titles and keys above the table are left out.",
    releases: BOTH,
    without: (trial) => (trial.options.input?.header === false ? withInput(trial, { skipLines: 0 }) : trial),
  },
  {
    reason: "Keys and values above a gap are left out, though some first rows of the table below are short. That was an error.",
    releases: BOTH,
    without: (trial) => (trial.text.startsWith("Key:") ? withInput(trial, { skipLines: 0 }) : trial),
  },
];
