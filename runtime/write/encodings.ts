import type { OutputSettings } from "../options.js";
import { WINDOWS_1252_EXTRAS } from "../read/windows-1252.js";

function windows1252Byte(code: number): number {
  if (code < 0x80 || (code >= 0xa0 && code <= 0xff)) return code;
  const extra = WINDOWS_1252_EXTRAS.indexOf(String.fromCodePoint(code));
  return extra < 0 ? -1 : 0x80 + extra;
}

/** The first character that Windows-1252 lacks. */
export function findUnencodable(text: string): string | undefined {
  for (const character of text) if (windows1252Byte(character.codePointAt(0)!) < 0) return character;
  return undefined;
}

/** The text must fit the encoding. */
export function encodeLegacy(text: string, encoding: Exclude<OutputSettings["encoding"], "utf-8">): Uint8Array {
  const isWide = encoding === "utf-16le";
  const bytes = new Uint8Array(isWide ? 2 * text.length : text.length);
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (isWide) {
      bytes[2 * at] = code;
      bytes[2 * at + 1] = code >> 8;
    } else bytes[at] = windows1252Byte(code);
  }
  return bytes;
}
