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

/** `toJSON` comes first, as the dates of libraries give ISO 8601 only there. Lists and bytes have no one text form, and an error is no value. */
function ownText(value: object): string | undefined {
  if (Array.isArray(value) || ArrayBuffer.isView(value) || value instanceof Error) return undefined;
  try {
    const json: unknown = (value as { toJSON?(): unknown }).toJSON?.();
    if (json === null || Number.isNaN(json)) return undefined;
    const text = String(json === undefined || typeof json === "object" ? value.toString() : json);
    return text.startsWith("[object ") ? undefined : text;
  } catch {
    return undefined;
  }
}

/** Nothing if the value has no text form. */
export function textOfValue(value: unknown, settings: InputSettings): string | undefined {
  if (typeof value === "string") return trimmed(value, settings);
  if (value === null || value === undefined) return "";
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? undefined : value.toISOString();
  if (typeof value === "object") {
    const text = ownText(value);
    return text && trimmed(text, settings);
  }
  if (Number.isNaN(value) && !settings.nullValues?.includes("NaN")) return undefined;
  return ["number", "bigint", "boolean"].includes(typeof value) ? String(value) : undefined;
}

/** A value that is not read matters only to a rejected row's cells, so it is empty if it cannot be text. */
export function toCell(heap: Heap, value: unknown, column: string | undefined, settings: InputSettings, isRead: boolean): Value {
  const text = textOfValue(value, settings);
  if (!isRead) return text === undefined || hasLoneSurrogate(text) ? EMPTY : fromText(heap, text);
  if (text === undefined) throw badRecordValue().at({ column });
  const cell = fromText(heap, text, { column });
  // Without a point, it reads the same in every format.
  const isNumber = typeof value === "number" || (typeof value === "object" && /^-?\d+\.\d+(e[+-]?\d+)?$/i.test(text));
  if (isNumber && text.includes(".")) heap.markAsNumber(cell);
  return cell;
}
