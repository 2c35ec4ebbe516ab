import { isDigit } from "../base/bytes.js";
import type { Heap, Value } from "../memory/heap.js";
import { casingKernels } from "../simd/sets.js";
import { lowerText, titleText, upperText, viaText } from "./text-forms.js";

const APOSTROPHE = 0x27;

type ChangeCase = (heap: Heap, value: Value) => Value;

/** Three-byte blocks without case: Indic and Thai, punctuation and currency signs, CJK and Hangul. */
const isCaseless = (lead: number, second: number): boolean =>
  lead === 0xe0 || (lead === 0xe2 && second <= 0x82) || (lead >= 0xe3 && lead <= 0xed && lead !== 0xea);

/**
 * For each code point below U+0800, its counterpart of the same length in UTF-8, or 0.
 * It asks the string form, so the two cannot disagree. A sigma's lower case depends on its neighbours.
 */
const buildTable = (convert: (text: string) => string): Uint16Array =>
  new Uint16Array(0x800).map((_, code) => {
    const converted = convert(String.fromCharCode(code));
    const result = converted.charCodeAt(0);
    const fits = converted.length === 1 && result < 0x800 && result < 0x80 === code < 0x80;
    return fits && (code !== 0x3a3 || result === code) ? result : 0;
  });

/** One way to change case. */
export interface Casing {
  /** The first ASCII letter that changes. */
  readonly firstLetter: number;
  convert(text: string): string;
  table(): Uint16Array;
}

const casing = (convert: Casing["convert"], firstLetter: number): Casing => {
  let built: Uint16Array | undefined;
  const table = (): Uint16Array => {
    built ??= buildTable(convert);
    return built;
  };
  return { firstLetter, convert, table };
};

const caseChanger = ({ convert, firstLetter, table: tableOf }: Casing): ChangeCase => {
  const byTable: ChangeCase = (heap, value) => {
    const table = tableOf();
    const end = heap.words[value + 1]!;
    let at = heap.words[value]!;
    let out = heap.reserve(end - at);
    const { bytes } = heap;
    while (at < end) {
      const lead = bytes[at++]!;
      if (lead < 0x80) bytes[out++] = table[lead]!;
      else if (lead < 0xe0) {
        const code = table[((lead & 0x1f) << 6) | (bytes[at++]! & 0x3f)]!;
        if (!code) return viaText(heap, value, convert);
        bytes[out++] = 0xc0 | (code >> 6);
        bytes[out++] = 0x80 | (code & 0x3f);
      } else if (isCaseless(lead, bytes[at]!)) {
        bytes[out++] = lead;
        bytes[out++] = bytes[at++]!;
        bytes[out++] = bytes[at++]!;
      } else return viaText(heap, value, convert);
    }
    return heap.seal(out);
  };

  return (heap, value) => {
    const start = heap.words[value]!;
    const length = heap.words[value + 1]! - start;
    if (!length) return value;
    const out = heap.reserve(length);
    return casingKernels(heap)?.changeCase(start, length, out, firstLetter) ? heap.seal(out + length) : byTable(heap, value);
  };
};

export const TO_UPPER = /* @__PURE__ */ casing(upperText, 0x61);
export const TO_LOWER = /* @__PURE__ */ casing(lowerText, 0x41);
export const upper = /* @__PURE__ */ caseChanger(TO_UPPER);
export const lower = /* @__PURE__ */ caseChanger(TO_LOWER);

export function caseless(heap: Heap, value: Value): Value {
  return upper(heap, lower(heap, value));
}

export function titleCase(heap: Heap, value: Value): Value {
  const start = heap.words[value]!;
  const end = heap.words[value + 1]!;
  if (!heap.isAscii(start, end)) return viaText(heap, value, titleText);
  let out = heap.reserve(end - start);
  const { bytes } = heap;
  let isInWord = false;
  for (let at = start; at < end; at++) {
    const byte = bytes[at]!;
    const isLetter = ((byte | 0x20) - 0x61) >>> 0 < 26;
    bytes[out++] = isLetter ? (isInWord ? byte | 0x20 : byte & ~0x20) : byte;
    isInWord = isLetter || isDigit(byte) || byte === APOSTROPHE;
  }
  return heap.seal(out);
}
