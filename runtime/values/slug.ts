import type { Heap, Value } from "../memory/heap.js";
import { casingKernels } from "../simd/sets.js";
import { slugText, viaText } from "./text-forms.js";

// What a character becomes, unless it is a letter or a digit.
const DROPPED = 1;
const GAP = 2;
const DASH = 3;
const DASH_BYTE = 0x2d;

/** By code point, below U+0800. It is 0 until it is learned. */
export const SLUG_KINDS = /* @__PURE__ */ new Uint8Array(0x800);

/** Asks the string form, so the two cannot disagree. */
const learn = (code: number): number => {
  const character = String.fromCharCode(code);
  const slug = slugText(character);
  SLUG_KINDS[code] = slug === "-" ? DASH : slug ? slug.charCodeAt(0) : character.trim() ? DROPPED : GAP;
  return SLUG_KINDS[code];
};

const slugifyByTable = (heap: Heap, value: Value): Value => {
  const end = heap.words[value + 1]!;
  let at = heap.words[value]!;
  const first = heap.reserve(end - at);
  const { bytes } = heap;
  let out = first;
  let between = DROPPED;
  while (at < end) {
    let code = bytes[at++]!;
    if (code >= 0xe0) return viaText(heap, value, slugText);
    if (code >= 0x80) code = ((code & 0x1f) << 6) | (bytes[at++]! & 0x3f);
    const kind = SLUG_KINDS[code] || learn(code);
    if (kind <= DASH) between = Math.max(between, kind);
    else {
      if (between === DASH || (between === GAP && out > first)) bytes[out++] = DASH_BYTE;
      between = DROPPED;
      bytes[out++] = kind;
    }
  }
  if (between === DASH) bytes[out++] = DASH_BYTE;
  return heap.seal(out);
};

export const slugify = (heap: Heap, value: Value): Value => {
  const start = heap.words[value]!;
  const length = heap.words[value + 1]! - start;
  const out = heap.reserve(length);
  return casingKernels(heap)?.slugify(start, length, out) ? heap.seal(out + length) : slugifyByTable(heap, value);
};
