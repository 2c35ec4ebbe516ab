// Node's TextDecoder departs from the WHATWG encodings in places. Here that is mended, or else refused.

/** What it gives, without complaint, for the extensions of these encodings that it lacks. */
const MISREAD: Readonly<Record<string, RegExp>> = { "euc-kr": /[\x80-\x9f]/, big5: /[\ue000-\uf8ff]/ };
/** It shuffles these in Shift_JIS and IBM866. */
const CONTROLS = "\x1a\x1c\x7f";

/** After a bad byte, the text is what came before it. */
export type Transcode = (bytes: Uint8Array, isLast: boolean) => readonly [text: string, isValid: boolean];

/** Decodes a stream's chunks. `misread` finds text of up to four characters that must not pass; `recent` came before them. */
export const transcoder = (encoding: string, misread = MISREAD[encoding], recent = ""): Transcode => {
  const create = (fatal: boolean): InstanceType<typeof TextDecoder> =>
    new TextDecoder(encoding === "gbk" ? "gb18030" : encoding, { fatal, ignoreBOM: true });
  // The strict decoder says whether a chunk is bad, and the lenient one where.
  const strict = create(true);
  const lenient = create(false);
  const shuffled = create(false).decode(Uint8Array.of(0x1a, 0x1c, 0x7f), { stream: true });
  return (bytes, isLast) => {
    // Node 20 reads Windows-1252 rightly only as a stream.
    const options = { stream: !isLast || encoding === "windows-1252" };
    const text = lenient
      .decode(bytes, options)
      // biome-ignore lint/suspicious/noControlCharactersInRegex: as CONTROLS
      .replace(/[\x1a\x1c\x7f]/g, (control) => CONTROLS[shuffled.indexOf(control)] ?? control);
    const found = misread?.exec(recent + text);
    let badAt = found ? found.index + found[0].length - 1 - recent.length : undefined;
    try {
      strict.decode(bytes, options);
    } catch {
      badAt = Math.min(badAt ?? text.length, Math.max(0, text.indexOf("\ufffd")));
    }
    recent = (recent + text.slice(-3)).slice(-3);
    return [text.slice(0, badAt), badAt === undefined];
  };
};
