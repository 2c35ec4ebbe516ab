export const TAB = 9;
export const LF = 10;
export const CR = 13;
export const CTRL_Z = 26;
export const SPACE = 32;
export const ZERO = 48;
export const EQUALS = 61;
export const BACKSLASH = 92;
/** No valid UTF-8 holds this byte, so it can stand for "none" and separate texts. */
export const NOT_UTF8 = 0xff;
/** How much is read, and so how much work is done, at a time. */
export const CHUNK_BYTES = 1 << 18;

export const NO_BYTES: Uint8Array = /* @__PURE__ */ new Uint8Array(0);

export const ENCODER = /* @__PURE__ */ new TextEncoder();
const DECODER = /* @__PURE__ */ new TextDecoder("utf-8", { ignoreBOM: true });

/** Up to this length, a loop beats a call into the host. */
export const SHORT_TEXT = 24;

export function encode(text: string): Uint8Array {
  if (text.length > SHORT_TEXT) return ENCODER.encode(text);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) {
    if (text.charCodeAt(at) > 0x7f) return ENCODER.encode(text);
    bytes[at] = text.charCodeAt(at);
  }
  return bytes;
}

export const decode = (utf8: Uint8Array): string => DECODER.decode(utf8);

/** Always a copy, so a caller may keep it while the pieces are reused. */
export const concat = (first: Uint8Array, second = NO_BYTES): Uint8Array => {
  const whole = new Uint8Array(first.length + second.length);
  whole.set(first);
  whole.set(second, first.length);
  return whole;
};

export function* piecesOf(bytes: Uint8Array, size = CHUNK_BYTES): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

export const isDigit = (byte: number): boolean => (byte - ZERO) >>> 0 < 10;

export const isLineEnd = (byte: number | undefined): boolean => byte === LF || byte === CR;

/** Where the line after the one at `start` begins, or 0 if this one does not end before `end`. */
export const nextLine = (bytes: Uint8Array, start: number, end: number): number => {
  for (let at = start; at < end; at++) if (isLineEnd(bytes[at])) return bytes[at] === CR && bytes[at + 1] === LF ? at + 2 : at + 1;
  return 0;
};

export const countLines = (bytes: Uint8Array, start: number, end: number): number => {
  let lines = 0;
  for (let at = nextLine(bytes, start, end); at; at = nextLine(bytes, at, end)) lines++;
  return lines;
};

/** Where the line that `at` is in begins, but no earlier than `first`. */
export function startOfLine(bytes: Uint8Array, first: number, at: number): number {
  let start = at;
  while (start > first && !isLineEnd(bytes[start - 1])) start--;
  return start;
}
