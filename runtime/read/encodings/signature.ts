import { nextLine } from "../../base/bytes.js";
import { cannotReadWorkbooks } from "../../faults/catalogue/command.js";
import { utf32 } from "../../faults/catalogue/encodings.js";
import { oldWorkbook, otherFormat, stillPacked } from "../../faults/catalogue/reading.js";
import { failure } from "../../faults/error.js";

const LONGEST_LOOK = 1024;

/** What an input's first bytes show. */
export interface Signature {
  /** The encoding, if they tell it. */
  readonly shown: string | undefined;
  /** The length of the byte order mark. */
  readonly markLength: number;
  readonly isRejectsFile: boolean;
}

const BYTE_ORDER_MARKS = { "utf-8": "\xef\xbb\xbf", "utf-16le": "\xff\xfe", "utf-16be": "\xfe\xff" };

/** The start of a rejects file, also as a spreadsheet saves it again. The group is the delimiter. */
export const REJECTS_HEADER = /^(?:sep=.\r?\n)?"?_line"?([,;\t|])"?_code"?\1"?_error"?\1/;

const headOf = (bytes: Uint8Array): string => Reflect.apply(String.fromCharCode, undefined, bytes);

const countLineEnds = (text: string): number => text.replace(/[^\r\n]/g, "").length;

/** `pairs` matches each two bytes, and captures the ASCII character that they may stand for. */
const looksLikeUtf16 = (head: string, pairs: RegExp): boolean => {
  const ascii = head.replace(pairs, "$1");
  // Mostly ASCII is proof enough. Other scripts must write their line ends, or a header's delimiter and its end, as UTF-16 does.
  return (
    ascii.length > 1 &&
    (ascii.length * 3 > head.length ||
      countLineEnds(ascii) * 2 > countLineEnds(head) ||
      /^[^\r\n]*[,;\t|][^\r\n]*[\r\n]/.test(ascii))
  );
};

/** The first line and the byte after it, or the line after Excel's `sep=;`, if they hold no zero byte and so are not UTF-16. */
const NARROW_LINE = /^(?:sep=[^\0]{3}|(?!sep=))[^\0\r\n]*[\r\n][^\0]/;

/** Files that are often given in place of a CSV, by their first bytes. */
const OTHER_FORMATS: Readonly<Record<string, RegExp>> = {
  "a PDF document": /^%PDF-\d/,
  "a PNG picture": /^\x89PNG\r/,
  "a JPEG picture": /^\xff\xd8\xff/,
  "a GIF picture": /^GIF8[79]a[^,;\r\n]/,
  "a TIFF picture": /^(II\*\0|MM\0\*)/,
  "a BMP picture": /^BM[\s\S]{4}\0{4}/,
  "a WebP picture": /^RIFF[\s\S]{4}WEBP/,
  "a HEIF picture or a video": /^\0\0\0[\s\S]ftyp/,
};

/** What workbooks come in. */
export type Container = "zip" | "compound file";

export const CONTAINER_MARK_BYTES = 4;

const containerOfHead = (head: string): Container | undefined =>
  head.startsWith("PK\x03\x04") ? "zip" : head.startsWith("\xd0\xcf\x11\xe0") ? "compound file" : undefined;

export const containerOf = (bytes: Uint8Array): Container | undefined =>
  containerOfHead(headOf(bytes.subarray(0, CONTAINER_MARK_BYTES)));

function refuseOtherFormats(head: string, input: string | undefined): void {
  const startsWith = (...prefixes: string[]): boolean => prefixes.some((prefix) => head.startsWith(prefix));
  const container = containerOfHead(head);
  if (container) throw failure(container === "zip" ? cannotReadWorkbooks() : oldWorkbook(), { input });
  for (const name in OTHER_FORMATS) if (OTHER_FORMATS[name]!.test(head)) throw failure(otherFormat(name), { input });
  if (startsWith("\x1f\x8b")) throw failure(stillPacked(), { input });
  if (startsWith("\xff\xfe\0\0", "\0\0\xfe\xff")) throw failure(utf32(), { input });
}

function unmarkedUtf16(head: string): string | undefined {
  if (NARROW_LINE.test(head)) return undefined;
  if (looksLikeUtf16(head, /([^\0])\0|[\s\S]{1,2}/g)) return "utf-16le";
  return looksLikeUtf16(head, /\0([^\0])|[\s\S]{1,2}/g) ? "utf-16be" : undefined;
}

/** Nothing until there are enough bytes to judge by. */
export function readSignature(bytes: Uint8Array, isWhole: boolean, input: string | undefined): Signature | undefined {
  // Nearly every file is settled by its first line, and making a string of more would slow a small call.
  const short = headOf(bytes.subarray(0, Math.min(LONGEST_LOOK, nextLine(bytes, 0, Math.min(bytes.length, LONGEST_LOOK)) + 1)));
  const head = NARROW_LINE.test(short) && !short.startsWith("sep=") ? short : headOf(bytes.subarray(0, LONGEST_LOOK));
  if (!isWhole && head.length < LONGEST_LOOK && !NARROW_LINE.test(head)) return undefined;
  refuseOtherFormats(head, input);
  const [marked, mark = ""] = Object.entries(BYTE_ORDER_MARKS).find(([, some]) => head.startsWith(some)) ?? [];
  return { shown: marked ?? unmarkedUtf16(head), markLength: mark.length, isRejectsFile: REJECTS_HEADER.test(head) };
}
