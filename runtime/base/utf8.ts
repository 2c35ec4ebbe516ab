import { decode, encode } from "./bytes.js";

export function isContinuationByte(byte: number | undefined): boolean {
  return byte !== undefined && (byte & 0xc0) === 0x80;
}

/** How many of the first bytes are valid UTF-8. Decoding replaces what is not, so that is where a round trip first differs. */
export function validUtf8Length(bytes: Uint8Array): number {
  const text = decode(bytes);
  if (!text.includes("\ufffd")) return bytes.length;
  const again = encode(text);
  let at = 0;
  while (at < again.length && again[at] === bytes[at]) at++;
  while (isContinuationByte(again[at])) at--;
  return at;
}

export function hasLoneSurrogate(text: string): boolean {
  return /\p{Cs}/u.test(text);
}
