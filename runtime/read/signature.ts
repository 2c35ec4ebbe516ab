import { CsvmapError } from "../errors.js";

const LONGEST_LOOK = 1024;

/** What an input's first bytes show. */
export type Signature = readonly [encoding: string | undefined, bomLength: number];

/** The start of a rejects file, also as a spreadsheet saves it again. The group is the delimiter. */
export const REJECTS_HEADER = /^(?:sep=.\r?\n)?"?_line"?([,;\t|])"?_code"?\1"?_error"?\1/;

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

/** The first bytes with a character for each, once there are enough to judge by. */
export const headOf = (bytes: Uint8Array, isWhole: boolean): string | undefined => {
  const head = String.fromCharCode(...bytes.subarray(0, LONGEST_LOOK));
  return isWhole || head.length === LONGEST_LOOK || NARROW_LINE.test(head) ? head : undefined;
};

/** The first line and the byte after it, or the line after Excel's `sep=;`, if they hold no zero byte and so are not UTF-16. */
const NARROW_LINE = /^(?:sep=[^\0]{3}|(?!sep=))[^\0\r\n]*[\r\n][^\0]/;

export const readSignature = (head: string, input: string | undefined): Signature => {
  const has = (prefix: string): boolean => head.startsWith(prefix);
  if (has("PK\x03\x04") || has("\xd0\xcf\x11\xe0"))
    throw new CsvmapError("not-csv", "this is a workbook (xlsx, xls, ods) or a zip archive; save it as CSV", { input });
  if (has("\x1f\x8b")) throw new CsvmapError("not-csv", "this is gzip data; unpack it first", { input });
  if (has("\xff\xfe\0\0") || has("\0\0\xfe\xff"))
    throw new CsvmapError("bad-encoding", "UTF-32 cannot be read; save it as UTF-8", { input });
  if (has("\xef\xbb\xbf")) return ["utf-8", 3];
  if (has("\xff\xfe")) return ["utf-16le", 2];
  if (has("\xfe\xff")) return ["utf-16be", 2];
  if (NARROW_LINE.test(head)) return [undefined, 0];
  if (looksLikeUtf16(head, /([^\0])\0|..?/gs)) return ["utf-16le", 0];
  return [looksLikeUtf16(head, /\0([^\0])|..?/gs) ? "utf-16be" : undefined, 0];
};
