// The bytes of each character in the encodings other than Unicode's. They are worked out from the decoders, so no mapper carries them.

import { charactersOf, isSingleByte, isUnicode, knownEncoding } from "../base/code-pages.js";

const UNDEFINED_CHARACTER = 0xfffd;
const CODE_UNITS = 0x10000;
const [FIRST_LEAD, FIRST_TRAIL, LAST_BYTE] = [0x81, 0x40, 0xfe];
/** These rows of Shift_JIS repeat IBM's characters, and the WHATWG Encoding Standard writes the later ones. */
const REPEATED_LEADS = [0xed, 0xee, 0xef];

/** For each UTF-16 code unit beyond ASCII: its byte, or its two bytes with the first on top, or 0 if it has none. */
export type CodeTable = Uint16Array;

function fromSingleBytes(encoding: string): CodeTable {
  const table = new Uint16Array(CODE_UNITS);
  if (encoding === "us-ascii") return table;
  const readAs = knownEncoding(encoding)!;
  const characters = charactersOf(readAs);
  // An ISO encoding that is read as a Windows code page lacks what that one adds.
  for (let byte = readAs === encoding ? 0x80 : 0xa0; byte <= 0xff; byte++) table[characters.charCodeAt(byte)] = byte;
  return table;
}

/** Of several sequences for one character, the first counts, and one byte comes before two: GBK's euro sign is 0x80. */
function fromDoubleBytes(encoding: string): CodeTable {
  const table = new Uint16Array(CODE_UNITS);
  // As in read/encodings/transcoder.ts: Node's own GBK is not the standard's.
  const decoder = new TextDecoder(encoding === "gbk" ? "gb18030" : encoding);
  function learn(code: number): void {
    const text = decoder.decode(code > 0xff ? Uint8Array.of(code >> 8, code) : Uint8Array.of(code));
    if (text.length === 1) table[text.charCodeAt(0)] ||= code;
  }
  for (let byte = 0x80; byte <= 0xff; byte++) learn(byte);
  for (let lead = FIRST_LEAD; lead <= LAST_BYTE; lead++) {
    if (encoding === "shift_jis" && REPEATED_LEADS.includes(lead)) continue;
    for (let trail = FIRST_TRAIL; trail <= LAST_BYTE; trail++) learn((lead << 8) | trail);
  }
  return table;
}

const tables = new Map<string, CodeTable>();

/** Nothing for UTF-8 and UTF-16, which have every character. */
export function codeTableOf(encoding: string): CodeTable | undefined {
  if (isUnicode(encoding)) return undefined;
  let table = tables.get(encoding);
  if (!table) {
    table = isSingleByte(encoding) ? fromSingleBytes(encoding) : fromDoubleBytes(encoding);
    table[UNDEFINED_CHARACTER] = 0;
    tables.set(encoding, table);
  }
  return table;
}
