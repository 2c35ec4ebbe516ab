import type { Heap, Value } from "../memory/heap.js";
import { fromText, toText } from "../memory/text.js";

const CAPITAL_SIGMA = 0x3a3;

interface Casing {
  readonly convert: (text: string) => string;
  /** The first ASCII letter that changes. */
  readonly firstLetter: number;
  /** For each code point below U+0800, its counterpart of the same length in UTF-8, or 0. */
  table: Uint16Array | undefined;
}

export const upperText = (text: string): string => text.toUpperCase();
export const lowerText = (text: string): string => text.toLowerCase();

const UPPER: Casing = { convert: upperText, firstLetter: 0x61, table: undefined };
const LOWER: Casing = { convert: lowerText, firstLetter: 0x41, table: undefined };

/** Asks the string form, so the two cannot disagree. A sigma's lower case depends on its neighbours. */
function buildTable({ convert }: Casing): Uint16Array {
  return Uint16Array.from({ length: 0x800 }, (_, code) => {
    const converted = convert(String.fromCharCode(code));
    const result = converted.charCodeAt(0);
    const fits = converted.length === 1 && result < 0x800 && result < 0x80 === code < 0x80;
    return fits && (code !== CAPITAL_SIGMA || result === code) ? result : 0;
  });
}

function changeByTable(heap: Heap, value: Value, casing: Casing): Value {
  casing.table ??= buildTable(casing);
  const { table } = casing;
  const end = heap.words[value + 1]!;
  let at = heap.words[value]!;
  let out = heap.reserve(end - at);
  const { bytes } = heap;
  while (at < end) {
    const lead = bytes[at++]!;
    if (lead < 0x80) bytes[out++] = table[lead]!;
    else if (lead < 0xe0) {
      const code = table[((lead & 0x1f) << 6) | (bytes[at++]! & 0x3f)]!;
      if (code === 0) return fromText(heap, casing.convert(toText(heap, value)));
      bytes[out++] = 0xc0 | (code >> 6);
      bytes[out++] = 0x80 | (code & 0x3f);
    } else if (isCaseless(lead, bytes[at]!)) {
      bytes[out++] = lead;
      bytes[out++] = bytes[at++]!;
      bytes[out++] = bytes[at++]!;
    } else return fromText(heap, casing.convert(toText(heap, value)));
  }
  return heap.seal(out);
}

/** Three-byte blocks without case: Indic and Thai, punctuation and currency signs, CJK and Hangul. */
function isCaseless(lead: number, second: number): boolean {
  return lead === 0xe0 || (lead === 0xe2 && second <= 0x82) || (lead >= 0xe3 && lead <= 0xed && lead !== 0xea);
}

function changeCase(heap: Heap, value: Value, casing: Casing): Value {
  const start = heap.words[value]!;
  const length = heap.words[value + 1]! - start;
  if (length === 0) return value;
  const out = heap.reserve(length);
  return heap.kernels?.changeCase(start, length, out, casing.firstLetter)
    ? heap.seal(out + length)
    : changeByTable(heap, value, casing);
}

export function upper(heap: Heap, value: Value): Value {
  return changeCase(heap, value, UPPER);
}

export function lower(heap: Heap, value: Value): Value {
  return changeCase(heap, value, LOWER);
}
