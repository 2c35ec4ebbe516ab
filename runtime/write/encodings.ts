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
    const isWide = encoding === "utf-16le";
    const codes = new (isWide ? Uint16Array : Uint8Array)(text.length);
    for (let at = 0; at < text.length; at++)
      codes[at] = isWide || text.charCodeAt(at) < 0x100 ? text.charCodeAt(at) : westernByte(text[at]!);
    sink(new Uint8Array(codes.buffer));
  };
