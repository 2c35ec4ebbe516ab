import { hasLoneSurrogate } from "../base/utf8.js";
import { badRecordValue } from "../faults/catalogue/reading.js";
import { EMPTY, type Heap, type Value } from "../memory/heap.js";
import { fromText } from "../memory/text.js";
import type { InputSettings } from "../options/settle.js";

export type Values = Readonly<Record<string, unknown>>;

/** A class may hold its columns in getters. */
export function has(record: object, name: string): boolean {
  return name in Object.prototype ? Object.hasOwn(record, name) : name in record;
}

/** Under `trim`, it loses the spaces and tabs around it, as a cell of text does. */
export function trimmed(text: string, { trim }: InputSettings): string {
  return trim ? text.replace(/^[ \t]+|(?<![ \t])[ \t]+$/g, "") : text;
}

/** Nothing if the value has no text form. */
export function textOfValue(value: unknown, settings: InputSettings): string | undefined {
  if (typeof value === "string") return trimmed(value, settings);
  if (value === null || value === undefined) return "";
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? undefined : value.toISOString();
  if (Number.isNaN(value) && !settings.nullValues?.includes("NaN")) return undefined;
  return ["number", "bigint", "boolean"].includes(typeof value) ? String(value) : undefined;
}

/** A value that is not read matters only to a rejected row's cells, so it is empty if it cannot be text. */
export function toCell(heap: Heap, value: unknown, column: string, settings: InputSettings, isRead: boolean): Value {
  const text = textOfValue(value, settings);
  if (!isRead) return text === undefined || hasLoneSurrogate(text) ? EMPTY : fromText(heap, text);
  if (text === undefined) throw badRecordValue().at({ column });
  const cell = fromText(heap, text, { column });
  // Without a point, it reads the same in every format.
  if (typeof value === "number" && text.includes(".")) heap.markAsNumber(cell);
  return cell;
}
