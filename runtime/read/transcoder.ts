// Node's TextDecoder departs from the WHATWG encodings in places. Here that is mended, or else refused.

import type { Host } from "../host.js";
import { westernCharacters } from "./windows-1252.js";

/** What it gives, without complaint, for the extensions of these encodings that it lacks. */
const MISREAD: Readonly<Record<string, RegExp>> = { "euc-kr": /[\x80-\x9f]/, big5: /[\ue000-\uf8ff]/ };
/** It shuffles these in Shift_JIS and IBM866. */
const CONTROLS = "\x1a\x1c\x7f";

/** After a bad byte, the text is what came before it. */
export type Transcode = (bytes: Uint8Array, isLast: boolean) => readonly [text: string, isValid: boolean];

/** Decodes a stream's chunks. `misread` finds text of up to four characters that must not pass; `recent` came before them. */
export const transcoder = (host: Host, encoding: string, misread = MISREAD[encoding], recent = ""): Transcode => {
  const isWestern = encoding === "windows-1252";
  // Told to keep a BOM, Node drops a first 0xFF of Windows-1252.
  const create = (fatal: boolean): InstanceType<typeof TextDecoder> =>
    new TextDecoder(encoding === "gbk" ? "gb18030" : encoding, { fatal, ignoreBOM: !isWestern });
  // The strict decoder says whether a chunk is bad, and the lenient one where.
  const strict = create(true);
  const lenient = create(false);
  const shuffled = create(false).decode(Uint8Array.of(0x1a, 0x1c, 0x7f));
  return (bytes, isLast) => {
    const options = { stream: !isLast };
    const text = (host.byteText && isWestern ? host.byteText(bytes) : lenient.decode(bytes, options))
      // biome-ignore lint/suspicious/noControlCharactersInRegex: these are the ones that Node gets wrong
      .replace(/[\x1a\x1c\x7f-\x9f]/g, (control) =>
        isWestern ? westernCharacters()[control.charCodeAt(0)]! : (CONTROLS[shuffled.indexOf(control)] ?? control),
      );
    const found = misread?.exec(recent + text);
    let badAt = found ? found.index + found[0].length - 1 - recent.length : undefined;
    try {
      if (!isWestern) strict.decode(bytes, options);
    } catch {
      badAt = Math.min(badAt ?? text.length, Math.max(0, text.indexOf("\ufffd")));
    }
    recent = (recent + text.slice(-3)).slice(-3);
    return [text.slice(0, badAt), badAt === undefined];
  };
};
