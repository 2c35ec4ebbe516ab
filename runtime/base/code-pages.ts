/** The upper halves of the DOS code pages, which no TextDecoder has. */
const DOS_PAGES: Readonly<Record<string, string>> = {
  cp437:
    "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\xa0",
  cp850:
    "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\xad±‗¾¶§÷¸°¨·¹³²■\xa0",
  cp852:
    "ÇüéâäůćçłëŐőîŹÄĆÉĹĺôöĽľŚśÖÜŤťŁ×čáíóúĄąŽžĘę¬źČş«»░▒▓│┤ÁÂĚŞ╣║╗╝Żż┐└┴┬├─┼Ăă╚╔╩╦╠═╬¤đĐĎËďŇÍÎě┘┌█▄ŢŮ▀ÓßÔŃńňŠšŔÚŕŰýÝţ´\xad˝˛ˇ˘§÷¸°¨˙űŘř■\xa0",
};

/** Apart from the pages, so that checking a label does not bring them. */
const DOS_NAMES = ["cp437", "cp850", "cp852"];

/** Labels that Windows, Python, Java and databases use, without their dashes. */
const COMMON_LABELS: Readonly<Record<string, string>> = {
  cp866: "ibm866",
  cp874: "windows-874",
  cp932: "shift_jis",
  cp936: "gbk",
  cp949: "euc-kr",
  cp950: "big5",
  cp65001: "utf-8",
  latin1: "windows-1252",
  latin2: "iso-8859-2",
  latin9: "iso-8859-15",
  macroman: "macintosh",
  utf8sig: "utf-8",
  utf8mb4: "utf-8",
  utf16: "utf-16le",
  utf16le: "utf-16le",
  utf16be: "utf-16be",
};

function hostsName(label: string): string | undefined {
  try {
    return new TextDecoder(label).encoding;
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** The standard name for a label, if that encoding can be read here. */
export function knownEncoding(label: string): string | undefined {
  const bare = label
    .toLowerCase()
    .replace(/[\s_-]/g, "")
    .replace(/^(?:ibm|ms|dos|oem|windows|win)?(?=\d+$)/, "cp");
  if (DOS_NAMES.includes(bare)) return bare;
  return hostsName(label) ?? hostsName(Object.hasOwn(COMMON_LABELS, bare) ? COMMON_LABELS[bare]! : bare);
}

export const isUnicode = (encoding: string): boolean => encoding.startsWith("utf-");

export function isSingleByte(encoding: string): boolean {
  return !/^(utf|gb|big5|euc|shift_jis|iso-2022)/.test(encoding);
}

/** What the labels of ISO's encodings stand for, though they are read as these code pages. */
const ISO_SUBSETS: Readonly<Record<string, string>> = {
  "windows-1252": "iso-8859-1",
  "windows-1254": "iso-8859-9",
  "windows-874": "iso-8859-11",
};

/** The name for a label, if that encoding can be written. A reader may take a label for a larger encoding, but a writer must not. */
export function writableEncoding(label: string): string | undefined {
  const name = knownEncoding(label);
  if (name === undefined || name === "shift_jis") return name;
  if (name === "gbk") return /gbk|936/i.test(label) ? name : undefined;
  if (!isSingleByte(name)) return /^utf-?(8|16-?le)$/i.test(label) ? name : undefined;
  if (/ascii|ansi/i.test(label)) return "us-ascii";
  return /125[24]|874/.test(label) ? name : (ISO_SUBSETS[name] ?? name);
}

const characters = new Map<string, string>();

/** The character of each byte in a single-byte encoding, or U+FFFD where it has none. */
export function charactersOf(encoding: string): string {
  if (!characters.has(encoding)) {
    const bytes = new Uint8Array(256).map((_, byte) => byte);
    // Node 20 misreads Windows-1252's 0x80 to 0x9F as control characters, unless it is told that more will follow.
    const upper = DOS_PAGES[encoding] ?? new TextDecoder(encoding).decode(bytes.subarray(0x80), { stream: true });
    characters.set(encoding, String.fromCharCode(...bytes.subarray(0, 0x80)) + upper);
  }
  return characters.get(encoding)!;
}

/** For a look at a little text. What is not valid becomes U+FFFD. */
export function readLeniently(bytes: Uint8Array, encoding: string): string {
  if (!isSingleByte(encoding)) return new TextDecoder(encoding).decode(bytes);
  const table = charactersOf(encoding);
  return Array.from(bytes, (byte) => table[byte]).join("");
}
