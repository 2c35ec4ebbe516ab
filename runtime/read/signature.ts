import { isLineEnd, startsWith } from "../bytes.js";
import { CsvmapError } from "../errors.js";

export interface Signature {
  /** The encoding that the first bytes show, if any. */
  readonly encoding?: string;
  readonly bomLength: number;
  /** The file is one of rejected rows. */
  readonly isRejects?: boolean;
}

const LONGEST_LOOK = 1024;
/** `sep=` */
const SEP = [0x73, 0x65, 0x70, 0x3d];
/** The start of a rejects file, also as a spreadsheet saves it again. The group is the delimiter. */
export const REJECTS_HEADER = /^(?:sep=.\r?\n)?"?_line"?([,;\t|])"?_code"?\1"?_error"?\1/;

export function isGzip(bytes: Uint8Array): boolean {
  return startsWith(bytes, 0, [0x1f, 0x8b]);
}

function looksLikeUtf16(head: Uint8Array, lowByte: 0 | 1): boolean {
  let ascii = "";
  for (let at = 0; at + 1 < head.length; at += 2) {
    if (head[at + 1 - lowByte] === 0 && head[at + lowByte] !== 0) ascii += String.fromCharCode(head[at + lowByte]!);
  }
  // Mostly ASCII is proof enough. Other scripts must write their line ends, or a header's delimiter and its end, as UTF-16 does.
  const endsLines = ascii.replace(/[^\r\n]/g, "").length * 2 > head.filter(isLineEnd).length;
  return ascii.length >= 2 && (ascii.length * 3 > head.length || endsLines || /^[^\r\n]*[,;\t|][^\r\n]*[\r\n]/.test(ascii));
}

/** Reads what an input's first bytes say about it, or returns nothing if it needs more of them. */
export function readSignature(bytes: Uint8Array, isWhole: boolean, input: string | undefined): Signature | undefined {
  const head = bytes.subarray(0, LONGEST_LOOK);
  const has = (...prefix: number[]): boolean => startsWith(head, 0, prefix);
  // What counts is the first line, or the one after Excel's `sep=;`.
  const skipped = has(...SEP) ? SEP.length + 3 : 0;
  const lineEnd = head.findIndex((byte, at) => at >= skipped && isLineEnd(byte));
  const firstLine = lineEnd < 0 ? head : head.subarray(0, lineEnd + 2);
  const mayBeWide = firstLine.includes(0);
  const hasEnough = head.length === LONGEST_LOOK || (!mayBeWide && lineEnd >= 0 && lineEnd + 1 < head.length);
  if (!hasEnough && !isWhole) return undefined;

  if (has(0x50, 0x4b, 3, 4) || has(0xd0, 0xcf, 0x11, 0xe0)) {
    throw new CsvmapError(
      "not-csv",
      `this is a workbook (${has(0x50) ? "xlsx or ods) or a zip archive" : "xls)"}, not CSV; save the sheet as CSV first`,
      { input },
    );
  }
  if (isGzip(head)) throw new CsvmapError("not-csv", "this is gzip data; unpack it first", { input });
  if (has(0xff, 0xfe, 0, 0) || has(0, 0, 0xfe, 0xff))
    throw new CsvmapError("bad-encoding", "UTF-32 cannot be read; save the file as UTF-8", { input });
  if (has(0xef, 0xbb, 0xbf)) return { encoding: "utf-8", bomLength: 3 };
  if (has(0xff, 0xfe)) return { encoding: "utf-16le", bomLength: 2 };
  if (has(0xfe, 0xff)) return { encoding: "utf-16be", bomLength: 2 };
  if (mayBeWide && looksLikeUtf16(head, 0)) return { encoding: "utf-16le", bomLength: 0 };
  if (mayBeWide && looksLikeUtf16(head, 1)) return { encoding: "utf-16be", bomLength: 0 };
  return { bomLength: 0, isRejects: REJECTS_HEADER.test(String.fromCharCode(...firstLine)) };
}
