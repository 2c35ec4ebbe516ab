// Text as a workbook's XML spells it.

import { CR, decode, encode } from "../base/bytes.js";
import { hasLoneSurrogate, validUtf8Length } from "../base/utf8.js";
import type { ByteList } from "./byte-list.js";

const AMPERSAND = 0x26;
const UNDERSCORE = 0x5f;
const SMALL_X = 0x78;
const LAST_CHARACTER = 0x10ffff;
const ENTITIES: Readonly<Record<string, string>> = { "&amp;": "&", "&lt;": "<", "&gt;": ">", "&quot;": '"', "&apos;": "'" };

function characterOf(entity: string): string | undefined {
  const [, decimal, hex] = /^&#(?:(\d+)|x([\da-fA-F]+));$/.exec(entity) ?? [];
  const code = hex === undefined ? Number(decimal) : Number.parseInt(hex, 16);
  return code <= LAST_CHARACTER ? String.fromCodePoint(code) : ENTITIES[entity];
}

/** Nothing if it has an `&` that stands for no character. */
export function unescapeXml(text: string): string | undefined {
  let isSound = true;
  const plain = text.replace(/&[^&;]*;?/g, (entity) => {
    const character = characterOf(entity);
    isSound &&= character !== undefined;
    return character ?? "";
  });
  return isSound && !hasLoneSurrogate(plain) ? plain : undefined;
}

/** Excel writes what XML cannot hold as `_x000D_`. Half of a character cannot be written as UTF-8 either, so it stays as it is. */
export function unescapeExcel(text: string): string {
  return text.replace(/_xD[89AB][\da-f]{2}__xD[C-F][\da-f]{2}_|_x[\da-f]{4}_/gi, (escapes) => {
    if (!escapes.startsWith("_x")) return escapes;
    const character = escapes.replace(/_x(.{4})_/g, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
    return hasLoneSurrogate(character) ? escapes : character;
  });
}

function addEscapedText(list: ByteList, written: Uint8Array, hasEntities: boolean): boolean {
  // XML reads every line end as LF.
  const lines = decode(written).replace(/\r\n?/g, "\n");
  const text = hasEntities ? unescapeXml(lines) : lines;
  if (text !== undefined) list.addAll(encode(unescapeExcel(text)));
  return text !== undefined;
}

/** Adds what the bytes stand for. Returns whether they are sound. */
export function addText(list: ByteList, source: Uint8Array, start: number, end: number, hasEntities: boolean): boolean {
  const bytes = list.reserve(end - start);
  let to = list.length;
  let allBits = 0;
  let isPlain = true;
  for (let at = start; at < end; at++) {
    const byte = source[at]!;
    if (byte === AMPERSAND || byte === CR || (byte === UNDERSCORE && source[at + 1] === SMALL_X)) isPlain = false;
    allBits |= byte;
    bytes[to++] = byte;
  }
  if (allBits > 0x7f && validUtf8Length(source.subarray(start, end)) < end - start) return false;
  if (!isPlain) return addEscapedText(list, source.subarray(start, end), hasEntities);
  list.length = to;
  return true;
}
