/** What 0x80 to 0x9F mean. Node 20's TextDecoder reads them as control characters. */
export const WINDOWS_1252_EXTRAS = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

const codeOf = (byte: number): number => (byte < 0xa0 ? WINDOWS_1252_EXTRAS.charCodeAt(byte - 0x80) : byte);

export function windows1252ToUtf8(bytes: Uint8Array): Uint8Array {
  const utf8 = new Uint8Array(bytes.length * 3);
  let out = 0;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at]!;
    if (byte < 0x80) {
      utf8[out++] = byte;
      continue;
    }
    const code = codeOf(byte);
    if (code >= 0x800) utf8[out++] = 0xe0 | (code >> 12);
    utf8[out++] = code < 0x800 ? 0xc0 | (code >> 6) : 0x80 | ((code >> 6) & 0x3f);
    utf8[out++] = 0x80 | (code & 0x3f);
  }
  return utf8.subarray(0, out);
}

/** Signs that stand inside a word only when another code page's letters are misread. */
const NEVER_IN_WORDS = "‚ƒ„†‡ˆ‰‹˜›£¥³¹¿";

const isLetter = (byte: number): boolean => ((byte | 0x20) - 0x61) >>> 0 < 26;
const isContinuation = (byte: number): boolean => (byte & 0xc0) === 0x80;

/** Watches bytes that are guessed to be Windows-1252 for signs that they are something else. */
export class WesternText {
  /** The last four bytes, the newest lowest. */
  private recent: number;

  constructor(byteBefore: number) {
    this.recent = byteBefore;
  }

  /** How many of the bytes can be trusted. */
  check(bytes: Uint8Array): number {
    let { recent } = this;
    for (let at = 0; at < bytes.length; at++) {
      recent = (recent << 8) | bytes[at]!;
      if (recent & 0x8080 && isForeign(recent)) return at;
    }
    this.recent = recent;
    return bytes.length;
  }
}

function isForeign(recent: number): boolean {
  const [last, before, earlier] = [recent & 0xff, (recent >> 8) & 0xff, (recent >> 16) & 0xff];
  if (last < 0x80) return isLetter(last) && isLetter(earlier) && NEVER_IN_WORDS.includes(String.fromCharCode(codeOf(before)));
  const isUndefined = last < 0xa0 && codeOf(last) === last;
  const isUtf8 = isContinuation(last) && (before === 0xc2 || before === 0xc3 || (earlier === 0xe2 && isContinuation(before)));
  return isUndefined || isUtf8 || (~recent & 0x80808080) === 0;
}
