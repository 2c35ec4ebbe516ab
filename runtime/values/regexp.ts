/** JavaScript's `replace`, but nothing if there is no match. */
export function replaceMatches(text: string, pattern: RegExp, replacement: string): string | undefined {
  pattern.lastIndex = 0;
  const replaced = text.replace(pattern, replacement);
  return replaced !== text || matches(text, pattern) ? replaced : undefined;
}

export function matches(text: string, pattern: RegExp): boolean {
  pattern.lastIndex = 0;
  return pattern.test(text);
}

/** A table by byte of the ASCII characters that a one-character pattern matches. */
export function byteSet(pattern: RegExp): Uint8Array {
  return Uint8Array.from({ length: 256 }, (_, byte) => Number(byte < 0x80 && pattern.test(String.fromCharCode(byte))));
}

const WORD_BYTES = /* @__PURE__ */ byteSet(/\w/);

export function isWordBoundary(bytes: Uint8Array, start: number, end: number, at: number): boolean {
  return (at > start && WORD_BYTES[bytes[at - 1]!] === 1) !== (at < end && WORD_BYTES[bytes[at]!] === 1);
}
