import { decode } from "../bytes.js";
import type { OutputSettings } from "../options.js";
import { westernCharacters } from "../read/windows-1252.js";
import type { ByteSink } from "./text-output.js";

/** The first character that the encoding lacks. */
export const findUnencodable = (text: string, { encoding }: OutputSettings): string | undefined =>
  encoding === "windows-1252"
    ? text.match(/\P{ASCII}/gu)?.find((character) => !westernCharacters().includes(character))
    : undefined;

/** Takes UTF-8 that fits the encoding, and passes it on in that. */
export const encodingSink =
  ({ encoding }: OutputSettings, sink: ByteSink): ByteSink =>
  (utf8) => {
    if (encoding === "utf-8") return sink(utf8);
    const text = decode(utf8);
    const isWide = encoding === "utf-16le";
    const codes = new (isWide ? Uint16Array : Uint8Array)(text.length);
    for (let at = 0; at < text.length; at++)
      codes[at] = isWide || text.charCodeAt(at) < 0x100 ? text.charCodeAt(at) : westernCharacters().indexOf(text[at]!);
    sink(new Uint8Array(codes.buffer));
  };
