import type { Heap, Value } from "../memory/heap.js";
import { fromText, toText } from "../memory/text.js";

// Slugs are stored as URLs, so this list never changes.
const FOLDS = { a: "ąàáäâãåæă", c: "ćç", e: "ęèéëê", i: "ìíïî", l: "ł", n: "ńñ", o: "òóöôõø", s: "śș", t: "ț", u: "ùúüû", z: "żź" };

export function joinWords(text: string): string {
  return text.trim().replace(/[-_\s]+/g, "-");
}

export function slugText(text: string): string {
  const fold = (character: string): string => Object.entries(FOLDS).find(([, letters]) => letters.includes(character))?.[0] ?? "";
  return joinWords(text.toLowerCase().replace(/[^\w\s-]/g, fold));
}

// What a character becomes, unless it is a letter or a digit.
const UNKNOWN = 0;
const DROPPED = 1;
const GAP = 2;
const DASH = 3;
const DASH_BYTE = 0x2d;

/** By code point, below U+0800. */
const KINDS = /* @__PURE__ */ new Uint8Array(0x800);

/** Asks the string form, so the two cannot disagree. */
function learn(code: number): number {
  const character = String.fromCharCode(code);
  const slug = slugText(character);
  KINDS[code] = slug === "-" ? DASH : slug !== "" ? slug.charCodeAt(0) : character.trim() === "" ? GAP : DROPPED;
  return KINDS[code];
}

function slugifyByTable(heap: Heap, value: Value): Value {
  const end = heap.words[value + 1]!;
  let at = heap.words[value]!;
  const first = heap.reserve(end - at);
  const { bytes } = heap;
  const kinds = KINDS;
  let out = first;
  let between = DROPPED;
  while (at < end) {
    let code = bytes[at++]!;
    if (code >= 0x80) {
      if (code >= 0xe0) return fromText(heap, slugText(toText(heap, value)));
      code = ((code & 0x1f) << 6) | (bytes[at++]! & 0x3f);
    }
    let kind = kinds[code]!;
    if (kind === UNKNOWN) kind = learn(code);
    if (kind <= DASH) {
      if (kind > between) between = kind;
      continue;
    }
    if (between !== DROPPED) {
      if (between === DASH || out > first) bytes[out++] = DASH_BYTE;
      between = DROPPED;
    }
    bytes[out++] = kind;
  }
  if (between === DASH) bytes[out++] = DASH_BYTE;
  return heap.seal(out);
}

export function slugify(heap: Heap, value: Value): Value {
  const start = heap.words[value]!;
  const length = heap.words[value + 1]! - start;
  const out = heap.reserve(length);
  return heap.kernels?.slugify(start, length, out) ? heap.seal(out + length) : slugifyByTable(heap, value);
}
