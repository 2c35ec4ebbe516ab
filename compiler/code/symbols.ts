import { type Code, helpers, helperType, js, variable } from "./code.js";

// What nearly all generated code refers to.
export const heap = variable("heap");
export const debts = variable("debts");
export const state = variable("state");
export const binding = variable("binding");
export const row = variable("row");
export const record = variable("record");

// In the code for a batch: the batch, and its sets of kernels.
export const batch = variable("batch");
export const tests = variable("tests");
export const texts = variable("texts");
export const numbers = variable("numbers");

/** In the code of a copy: the cell that is being transformed, and its place among the copy's. */
export const copiedCell = variable("cell");
export const copiedIndex = variable("index");

export const Value = helperType("memory/heap", "Value");
export const { ABSENT, slice } = helpers("memory/heap", "ABSENT", "slice");
export const { appendAscii, equal, fromText, isBlank, toText } = helpers(
  "memory/text",
  "appendAscii",
  "equal",
  "fromText",
  "isBlank",
  "toText",
);
export const { fromInteger } = helpers("values/integer", "fromInteger");

/** The catalogue's row errors. */
export const faults = <const Name extends string>(...names: Name[]): Record<Name, Code> =>
  helpers("faults/catalogue/cells", ...names);

export const textOf = (value: Code): Code => js`${toText}(${heap}, ${value})`;

/** What a function of row code may need, in the order in which it takes them. */
export const ROW_PARAMETERS = [
  { name: copiedCell, type: Value },
  { name: copiedIndex, type: js`number` },
  { name: row, type: Value },
  { name: record, type: js`number` },
];
