import { decode } from "../bytes.js";
import type { OutputSettings } from "../options.js";
import { decodeWestern } from "../read/windows-1252.js";
import type { ByteSink } from "./text-output.js";

let western: string | undefined;

/** -1 for a character that Windows-1252 lacks. */
const westernByte = (character: string): number => {
  western ??= decodeWestern(new Uint8Array(256).map((_, byte) => byte));
  return western.indexOf(character);
};

/** The first character that the encoding lacks. */
export const findUnencodable = (text: string, { encoding }: OutputSettings): string | undefined =>
  encoding === "windows-1252" ? text.match(/\P{ASCII}/gu)?.find((character) => westernByte(character) < 0) : undefined;

/** Takes UTF-8 that fits the encoding, and passes it on in that. */
export const encodingSink =
  ({ encoding }: OutputSettings, sink: ByteSink): ByteSink =>
  (utf8) => {
    if (encoding === "utf-8") return sink(utf8);
    const text = decode(utf8);
    const width = encoding === "utf-16le" ? 2 : 1;
    const bytes = new Uint8Array(width * text.length);
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      bytes[width * at] = width === 1 && code > 0xff ? westernByte(text[at]!) : code;
      if (width === 2) bytes[2 * at + 1] = code >> 8;
    }
    sink(bytes);
  };
