// Where today's mappers differ from a release's on purpose, because its result was wrong. Other tests hold the right results.
//
// `without` takes what the correction concerns out of a trial: { mapping, text, options, collects }. A difference is explained
// only if both mappers agree on what is left.

const FIRST = ["5597daf"];

const withInput = (trial, input) => ({ ...trial, options: { ...trial.options, input: { ...trial.options.input, ...input } } });

export const CORRECTIONS = [
  {
    reason: "Under maxRows, progress counts the bytes that were read to find the table, which may lie past the last row.",
    releases: FIRST,
    without: (trial) => (trial.options.input?.maxRows === undefined ? trial : { ...trial, countsBytes: false }),
  },
  {
    reason: "Lines of keys and values above a wider table are not its header.",
    releases: FIRST,
    without: (trial) => (/^(Key:|a.b\n)/.test(trial.text) ? withInput(trial, { skipLines: 0 }) : trial),
  },
];
