export const TAB = 9;
export const LF = 10;
export const CR = 13;
export const SPACE = 32;
export const ZERO = 48;
/** No valid UTF-8 holds this byte, so it can stand for "none" and separate texts. */
export const NOT_UTF8 = 0xff;

export const NO_BYTES: Uint8Array = /* @__PURE__ */ new Uint8Array(0);

export const ENCODER = /* @__PURE__ */ new TextEncoder();

export function encode(text: string): Uint8Array {
  return ENCODER.encode(text);
}

/** Always a copy, so a caller may keep it while the pieces are reused. */
export function concat(pieces: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(pieces.reduce((size, piece) => size + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}

export function startsWith(bytes: Uint8Array, at: number, prefix: ArrayLike<number>): boolean {
  for (let offset = 0; offset < prefix.length; offset++) if (bytes[at + offset] !== prefix[offset]) return false;
  return true;
}

export function isDigit(byte: number): boolean {
  return (byte - ZERO) >>> 0 < 10;
}

export function isLineEnd(byte: number | undefined): boolean {
  return byte === LF || byte === CR;
}

/** Where the line after the one at `start` begins, or -1 if this one does not end before `end`. */
export function nextLine(bytes: Uint8Array, start: number, end: number): number {
  for (let at = start; at < end; at++) {
    if (isLineEnd(bytes[at])) return bytes[at] === CR && bytes[at + 1] === LF ? at + 2 : at + 1;
  }
  return -1;
}

export function countLines(bytes: Uint8Array, start: number, end: number): number {
  let lines = 0;
  for (let at = nextLine(bytes, start, end); at >= 0; at = nextLine(bytes, at, end)) lines++;
  return lines;
}
