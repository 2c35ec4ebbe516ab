import type { Group } from "../contracts/columns.js";
import type { ReadContext, RecordsReader } from "../contracts/formats.js";
import { ArrayReader } from "./arrays.js";
import { RecordReader } from "./records.js";

/** The first item tells arrays of cells from objects. */
export function readRecords(context: ReadContext, groups: readonly Group[], first: unknown): RecordsReader {
  if (Array.isArray(first)) return new ArrayReader(context);
  const required = groups.flatMap((group) => group.required);
  const optional = groups.flatMap((group) => group.optional);
  return new RecordReader(context, { required, optional, isOpen: groups.some(({ isOpen }) => isOpen) });
}
