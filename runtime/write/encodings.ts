import { decode } from "../base/bytes.js";
import { westernCharacters } from "../base/windows-1252.js";
import type { ByteSink } from "../contracts/formats.js";
import type { OutputSettings } from "../options/settle.js";
import { onWorkbench } from "../simd/workbench.js";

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

/** As in simd/assembly/transcode.ts. Windows-1252's last character, ™, is below it. */
const TABLE_CODES = 0x2200;

/** Windows-1252's bytes beyond ASCII by their code points, for the kernels. */
export function westernTable(): Uint8Array {
  const table = new Uint8Array(TABLE_CODES);
  for (let byte = 0x80; byte <= 0xff; byte++) table[westernCharacters().charCodeAt(byte)] = byte;
  return table;
}

/** Takes whole characters of UTF-8 that fit the encoding, and passes them on in that. */
export function encodingSink({ encoding }: OutputSettings, sink: ByteSink): ByteSink {
  if (encoding === "utf-8") return sink;
  const table = encoding === "utf-16le" ? undefined : westernTable();
  return (utf8) => {
    const bench = onWorkbench(utf8, table);
    if (!bench) sink((table ? toWestern : toUtf16)(decode(utf8)));
    else if (table) sink(bench.output(bench.kernels.toSingleBytes(bench.start, bench.end, bench.out, bench.table))!);
    else sink(bench.output(bench.kernels.toUtf16(bench.start, bench.end, bench.out))!);
  };
}
