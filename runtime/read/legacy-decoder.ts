// Node's TextDecoder departs from the WHATWG encodings in places. Here that is mended, or else refused.

/** What it gives, without complaint, for the extensions of these encodings that it lacks. */
const MISREAD: Readonly<Record<string, RegExp>> = { "euc-kr": /[\x80-\x9f]/, big5: /[\ue000-\uf8ff]/ };
/** It shuffles these in Shift_JIS and IBM866. */
const CONTROLS = "\x1a\x1c\x7f";

/** Decodes a stream's chunks. After a bad byte, `text` is what came before it. */
export function legacyDecoder(encoding: string): (bytes: Uint8Array, isLast: boolean) => { text: string; isValid: boolean } {
  const create = (fatal: boolean): InstanceType<typeof TextDecoder> =>
    new TextDecoder(encoding === "gbk" ? "gb18030" : encoding, { fatal, ignoreBOM: true });
  // The strict decoder says whether a chunk is bad, and the lenient one where.
  const [strict, lenient] = [create(true), create(false)];
  const shuffled = encoding.startsWith("utf-16") ? CONTROLS : create(false).decode(Uint8Array.of(0x1a, 0x1c, 0x7f));
  return (bytes, isLast) => {
    let text = lenient.decode(bytes, { stream: !isLast });
    if (shuffled !== CONTROLS)
      text = text.replace(new RegExp(`[${CONTROLS}]`, "g"), (control) => CONTROLS[shuffled.indexOf(control)]!);
    let badAt = MISREAD[encoding]?.exec(text)?.index;
    try {
      strict.decode(bytes, { stream: !isLast });
    } catch {
      badAt = Math.min(badAt ?? text.length, Math.max(0, text.indexOf("\ufffd")));
    }
    return { text: text.slice(0, badAt), isValid: badAt === undefined };
  };
}
