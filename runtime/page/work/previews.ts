// What the file would look like if it were read in another way.

import { decode, SPACE } from "../../base/bytes.js";
import { readLeniently } from "../../base/code-pages.js";
import { validUtf8Length } from "../../base/utf8.js";
import { TOP_LINES } from "../../contracts/rows.js";
import type { Preview, Report } from "../messages.js";

const PIECE_BYTES = 1 << 20;
const HEADER_LINES = 30;
const SAMPLE_WORDS = 10;
const LONGEST_REACH = 40;
const LONGEST_SAMPLE = 160;

const ENCODINGS: Readonly<Record<string, string>> = {
  "utf-8": "Unicode",
  "windows-1252": "Western European",
  "windows-1250": "Central European",
  "windows-1251": "Cyrillic",
  macintosh: "Older Mac",
  cp850: "DOS, Western European",
  cp852: "DOS, Central European",
  "windows-1253": "Greek",
  "windows-1254": "Turkish",
  "windows-1257": "Baltic",
  "windows-1255": "Hebrew",
  "windows-1256": "Arabic",
  "windows-874": "Thai",
  shift_jis: "Japanese",
  gbk: "Simplified Chinese",
  big5: "Traditional Chinese",
  "euc-kr": "Korean",
};

const shortened = (text: string): string => (text.length > LONGEST_SAMPLE ? `${text.slice(0, LONGEST_SAMPLE)}…` : text);

async function bytesAt(file: File, start: number, length = PIECE_BYTES): Promise<Uint8Array> {
  return new Uint8Array(await file.slice(start, start + length).arrayBuffer());
}

/** No encoding has one of these inside of a character. */
const endsWord = (byte: number | undefined): boolean =>
  byte === undefined || byte <= SPACE || ',;"'.includes(String.fromCharCode(byte));

/** For each byte beyond ASCII, the first word that has it. Together they show every letter that a guess can get wrong. */
async function tellingWords(file: File, end: number): Promise<Uint8Array[]> {
  const words: Uint8Array[] = [];
  const isSeen = new Uint8Array(256).fill(1, 0, 0x80);
  for (let start = 0; start < end; start += PIECE_BYTES) {
    const bytes = await bytesAt(file, start);
    for (let at = 0; at < bytes.length; at++) {
      if (isSeen[bytes[at]!]) continue;
      // The word may reach over the piece's ends.
      const first = Math.max(0, start + at - PIECE_BYTES);
      const around = await bytesAt(file, first, start + at - first + PIECE_BYTES);
      let [from, to] = [start + at - first, start + at - first];
      while (!endsWord(around[from - 1])) from--;
      while (!endsWord(around[to])) to++;
      const word = around.slice(from, to);
      for (const byte of word) isSeen[byte] = 1;
      words.push(word);
    }
  }
  return words;
}

/** A text without spaces may be long, and only the part with special letters tells anything. */
function inBrief(word: string): string {
  const start = Math.max(0, word.search(/\P{ASCII}/u) - LONGEST_REACH / 2);
  return word.slice(start, start + LONGEST_REACH);
}

function previewEncodings(words: readonly Uint8Array[], inUse: string): Preview[] {
  const isUtf8 = words.every((word) => validUtf8Length(word) === word.length);
  // The words that tell the two commonest apart come first.
  const isAlike = (word: Uint8Array): number => Number(readLeniently(word, "windows-1252") === readLeniently(word, "windows-1250"));
  const sorted = words.toSorted((left, right) => isAlike(left) - isAlike(right));
  const previews = new Map<string, Preview>();
  for (const [encoding, label] of Object.entries({ ...ENCODINGS, [inUse]: ENCODINGS[inUse] ?? inUse })) {
    const isInUse = encoding === inUse;
    if (isUtf8 && encoding !== "utf-8" && !isInUse) continue;
    const texts = sorted.map((word) => readLeniently(word, encoding));
    const all = texts.join(" ");
    const sample = texts.slice(0, SAMPLE_WORDS).map(inBrief).join(", ");
    if (all !== "" && !/[\x80-\x9f\ufffd]/.test(all) && (isInUse || !previews.has(all)))
      previews.set(all, { label, sample, input: { encoding }, isInUse });
  }
  return [...previews.values()];
}

/** Takes the first lines, each with its number. */
export function previewHeaderLines(lines: readonly (readonly [number, string])[], inUse: number | undefined): Preview[] {
  const filled = lines.filter(([, text]) => /[^\s,;|]/.test(text)).slice(0, HEADER_LINES);
  return filled.map(([line, text]) => ({
    label: `Line ${line}`,
    sample: shortened(text),
    input: { skipLines: line - 1 },
    isInUse: line === inUse,
  }));
}

export interface Reading {
  /** None if the run did not get that far. */
  readonly headerLine: number | undefined;
  readonly encoding: string;
  readonly isEncodingInDoubt: boolean;
}

export async function previewsOf(file: File, reading: Reading): Promise<Pick<Report, "encodings" | "headerLines">> {
  const { headerLine, encoding, isEncodingInDoubt } = reading;
  const top = await bytesAt(file, 0);
  const isSettled = encoding.startsWith("utf-16") || decode(top.subarray(0, 3)) === "\ufeff";
  const lines = readLeniently(top, encoding)
    .replace("\ufeff", "")
    .split(/\r\n?|\n/, TOP_LINES + 1);
  return {
    encodings: isSettled ? [] : previewEncodings(await tellingWords(file, isEncodingInDoubt ? file.size : 1), encoding),
    headerLines: previewHeaderLines(
      lines.map((text, above) => [above + 1, text]),
      headerLine,
    ),
  };
}
