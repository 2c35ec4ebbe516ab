import { decode } from "../base/bytes.js";
import { westernCharacters } from "../base/windows-1252.js";
import type { OutputSettings } from "../options/settle.js";
import type { ByteSink } from "./style.js";

/** The first character that the encoding lacks. */
export const findUnencodable = (text: string, { encoding }: OutputSettings): string | undefined =>
  encoding === "windows-1252"
    ? text.match(/\P{ASCII}/gu)?.find((character) => !westernCharacters().includes(character))
    : undefined;

function toUtf16(text: string): Uint8Array {
  const units = new Uint16Array(text.length);
  for (let at = 0; at < text.length; at++) units[at] = text.charCodeAt(at);
  return new Uint8Array(units.buffer);
}

function toWestern(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    bytes[at] = code < 0x100 ? code : westernCharacters().indexOf(text[at]!);
  }
  return bytes;
}

/** Takes UTF-8 that fits the encoding, and passes it on in that. */
export function encodingSink({ encoding }: OutputSettings, sink: ByteSink): ByteSink {
  if (encoding === "utf-8") return sink;
  const convert = encoding === "utf-16le" ? toUtf16 : toWestern;
  return (utf8) => sink(convert(decode(utf8)));
}
