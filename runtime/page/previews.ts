import { decode, NO_BYTES, nextLine, startOfLine } from "../base/bytes.js";
import { readLeniently } from "../base/code-pages.js";
import { indexNames, withAliases } from "../base/names.js";
import { likeliest } from "../base/suggest.js";
import { validUtf8Length } from "../base/utf8.js";
import { type Header, TOP_LINES } from "../contracts/rows.js";
import { CsvmapError } from "../faults/error.js";
import type { Job } from "../job/job.js";
import { tableReader } from "../read/table.js";
import { webHost } from "../web/host.js";
import type { Excerpt, LackingColumn, Preview, Report } from "./messages.js";

// What the file would look like if it were read in another way.

const TOP_BYTES = 1 << 20;
const HEADER_LINES = 30;
const SAMPLE_ROWS = 20;
const SAMPLE_WORDS = 6;
const LONGEST_SAMPLE = 160;

const ENCODINGS = {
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

export async function bytesAt(file: File, start: number): Promise<Uint8Array> {
  return new Uint8Array(await file.slice(start, start + TOP_BYTES).arrayBuffer());
}

/** Some whole lines, from the first that has more than ASCII. */
async function linesBeyondAscii(file: File, searchesAll: boolean): Promise<Uint8Array> {
  for (let start = 0; start < (searchesAll ? file.size : 1); start += TOP_BYTES) {
    const bytes = await bytesAt(file, start);
    const first = bytes.findIndex((byte) => byte > 0x7f);
    if (first >= 0)
      return bytes.subarray(startOfLine(bytes, 0, first), nextLine(bytes, first + 4096, bytes.length) || bytes.length);
  }
  return NO_BYTES;
}

function previewEncodings(lines: Uint8Array, inUse: string): Preview[] {
  const isUtf8 = validUtf8Length(lines) === lines.length;
  const previews = new Map<string, Preview>();
  for (const [encoding, label] of Object.entries(ENCODINGS)) {
    if (isUtf8 && encoding !== "utf-8" && encoding !== inUse) continue;
    const text = readLeniently(lines, encoding);
    const words = text.split(/[\0-\x20,;|"]+/).filter((word) => /\P{ASCII}/u.test(word));
    const sample = shortened([...new Set(words)].slice(0, SAMPLE_WORDS).join("  "));
    const isInUse = encoding === inUse;
    if (sample !== "" && !/[\x80-\x9f\ufffd]/.test(text) && (isInUse || !previews.has(sample)))
      previews.set(sample, { label, sample, input: { encoding }, isInUse });
  }
  return [...previews.values()];
}

function previewHeaderLines(top: string, inUse: number | undefined): Preview[] {
  const lines = top.split(/\r\n?|\n/, TOP_LINES + 1).map(
    (text, above): Preview => ({
      label: `Line ${above + 1}`,
      sample: shortened(text),
      input: { skipLines: above },
      isInUse: above + 1 === inUse,
    }),
  );
  return lines.filter(({ sample }) => /[^\s,;|]/.test(sample)).slice(0, HEADER_LINES);
}

export interface Reading {
  /** None if the run did not get that far. */
  readonly header: Header | undefined;
  readonly encoding: string;
  readonly hasEncodingTrouble: boolean;
}

export async function previewsOf(
  file: File,
  { header, encoding, hasEncodingTrouble }: Reading,
): Promise<Pick<Report, "encodings" | "headerLines">> {
  const top = await bytesAt(file, 0);
  const isSettled = encoding.startsWith("utf-16") || decode(top.subarray(0, 3)) === "\ufeff";
  return {
    encodings: isSettled ? [] : previewEncodings(await linesBeyondAscii(file, hasEncodingTrouble), encoding),
    headerLines: previewHeaderLines(readLeniently(top, encoding).replace("\ufeff", ""), header?.line),
  };
}

/** The first rows of a file that could not be mapped, as far as they can be read. */
export async function readAnyhow({ settings, expected }: Job, file: File): Promise<Excerpt> {
  const excerpt: Excerpt = { names: [], rows: [] };
  const reader = tableReader({
    host: webHost,
    name: undefined,
    settings: { ...settings, maxRows: SAMPLE_ROWS, longRows: "truncate", shortRows: "pad", relaxQuotes: true },
    expected,
    warn() {},
    begin({ names }) {
      excerpt.names = names;
      return (cells, line) => void excerpt.rows.push({ line, cells });
    },
  });
  try {
    reader.push(await bytesAt(file, 0));
    if (file.size <= TOP_BYTES) reader.end();
  } catch (error) {
    // The run itself has told of the fault.
    if (!(error instanceof CsvmapError)) throw error;
  }
  return excerpt;
}

/** The needed columns that the header has not exactly once. */
export function lackingColumns({ program, settings }: Job, names: readonly string[]): LackingColumn[] {
  const find = withAliases(
    indexNames(names, () => settings.matchesLoosely),
    names,
    settings.aliases,
  );
  const used = new Set(program.columns.names.flatMap(find));
  const spare = new Set(names.filter((_, position) => !used.has(position)));
  const lacking = [...new Set(program.columns.groups.flatMap(({ required }) => required))].filter(
    (name) => find(name).length !== 1,
  );
  const guesses = lacking.map((name) => {
    const likely = likeliest(name, [...spare]);
    if (likely !== undefined) spare.delete(likely);
    return likely;
  });
  const [lastSpare] = spare.size === 1 && guesses.filter((some) => some === undefined).length === 1 ? spare : [];
  return lacking.map((name, index) => {
    const likely = guesses[index] ?? lastSpare;
    return { name, guess: find(name)[0] ?? (likely === undefined ? undefined : names.indexOf(likely)) };
  });
}
