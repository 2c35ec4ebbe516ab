import { helpers, helperType, variable } from "./code.js";

// What nearly all generated code refers to.
export const heap = variable("heap");
export const state = variable("state");
export const binding = variable("binding");
export const row = variable("row");
export const record = variable("record");

export const Value = helperType("memory/heap", "Value");
export const Heap = helperType("memory/heap", "Heap");
export const { ABSENT, slice } = helpers("memory/heap", "ABSENT", "slice");
export const { appendAscii, constant, equal, fromText, isAscii, isBlank, toText } = helpers(
  "memory/text",
  "appendAscii",
  "constant",
  "equal",
  "fromText",
  "isAscii",
  "isBlank",
  "toText",
);
export const { fromInteger } = helpers("values/integer", "fromInteger");
export const { badValue } = helpers("values/faults", "badValue");
