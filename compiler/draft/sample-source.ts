import { analyse as guessEncodings } from "chardet";
import { concat, decode } from "../../runtime/base/bytes.js";
import { knownEncoding, readLeniently } from "../../runtime/base/code-pages.js";
import { NOT_WESTERN, WESTERN_ENCODING } from "../../runtime/base/windows-1252.js";
import { unpack } from "../../runtime/node/system/compression.js";
import { type Input, openInput } from "../../runtime/node/system/input.js";
import { STANDARD_STREAM } from "../../runtime/node/system/standard-streams.js";
import { containerOf, readSignature } from "../../runtime/read/encodings/signature.js";
import { looksWestern } from "../../runtime/read/encodings/western-words.js";

const JUDGED_BYTES = 1 << 18;
/** chardet names the ISO relative of a Windows code page unless the text has a character that only the latter has. */
const WINDOWS_RELATIVES: Readonly<Record<string, string>> = {
  "iso-8859-2": "windows-1250",
  "iso-8859-7": "windows-1253",
  "iso-8859-8": "windows-1255",
};

/** A sample that can be read several times. */
export interface SampleSource {
  readonly name: string;
  readonly charset: string | undefined;
  chunks(): AsyncIterable<Uint8Array>;
}

async function* chunksOf({ chunks, name, close }: Input): AsyncGenerator<Uint8Array> {
  try {
    yield* unpack(chunks, name);
  } finally {
    close();
  }
}

/** A file is opened again each time. A pipe or a download is kept in memory. */
export async function openSample(location: string): Promise<SampleSource> {
  const input = await openInput(location, {});
  const { name, charset } = input;
  const kept: Uint8Array[] = [];
  const isFile = input.identity !== undefined && location !== STANDARD_STREAM;
  if (isFile) input.close();
  else for await (const chunk of chunksOf(input)) kept.push(concat(chunk));
  async function* chunks(): AsyncGenerator<Uint8Array> {
    yield* isFile ? chunksOf(await openInput(location, {})) : kept;
  }
  return { name, charset, chunks };
}

/** The lines that are not UTF-8, each byte as a character. A file that shows its encoding by itself has none. */
async function tellingLines(source: SampleSource): Promise<string> {
  let lines = "";
  let rest = "";
  let isFirst = true;
  const take = (line: string): void => {
    if (/[\x80-\xff]/.test(line) && decode(Buffer.from(line, "latin1")).includes("\ufffd")) lines += `${line}\n`;
  };
  for await (const chunk of source.chunks()) {
    if (isFirst && chunk.length > 0 && (containerOf(chunk) || readSignature(chunk, true, source.name)?.shown)) return "";
    isFirst &&= chunk.length === 0;
    const pieces = (rest + Buffer.from(chunk).toString("latin1")).split(/[\r\n]/);
    rest = pieces.pop()!;
    pieces.forEach(take);
    if (lines.length > JUDGED_BYTES) return lines;
  }
  take(rest);
  return lines;
}

/** How many of the words beyond ASCII could not be words: for a sign, a change of script, or a capital in the middle. */
function oddWords(text: string): number {
  const odd =
    /[\x80-\x9f\ufffd]|\p{L}[^\p{L}\p{M}\0-\x7f\u2010-\u2026\u00a0\u00b4\u00b7\u3000-\u30ff\uff00-\uff20]\p{L}|\p{Ll}[^\P{Lu}A-Z]|[a-z][\p{sc=Cyrillic}\p{sc=Greek}\p{sc=Han}]|[\p{sc=Cyrillic}\p{sc=Greek}][a-z]|[À-ž]{4}/u;
  return text.split(/[\s,;|"]/).filter((word) => /\P{ASCII}/u.test(word) && odd.test(word)).length;
}

export interface DetectedEncoding {
  readonly encoding: string;
  /** A word as it reads then, and whether a person should look at it. */
  readonly word: string;
  readonly isDoubtful: boolean;
}

/** Nothing for Unicode. The library's statistics need more text than many samples have, so the words must look sound too. */
export async function detectEncoding(source: SampleSource): Promise<DetectedEncoding | undefined> {
  const bytes = Buffer.from(await tellingLines(source), "latin1");
  if (bytes.length === 0) return undefined;
  const wordsIn = (encoding: string): string[] => readLeniently(bytes, encoding).match(/[^\s,;|"]*\P{ASCII}[^\s,;|"]*/gu) ?? [];
  const western = wordsIn(WESTERN_ENCODING);
  const foreign = western.find((word) => !looksWestern(word) || NOT_WESTERN.test(word));
  if (foreign === undefined) return { encoding: WESTERN_ENCODING, word: western[0] ?? "", isDoubtful: false };

  const guessed = guessEncodings(bytes).flatMap(({ name }) => knownEncoding(name) ?? []);
  const withRelatives = guessed.flatMap((encoding) => [WINDOWS_RELATIVES[encoding] ?? [], encoding].flat());
  // It knows neither Mac Roman nor the DOS code pages.
  const unknownToIt = ["macintosh", "cp850"].filter((encoding) =>
    wordsIn(encoding).every((word) => looksWestern(word) && /^[\p{L}\p{ASCII}]+$/u.test(word)),
  );
  const candidates = [...unknownToIt, ...withRelatives, "windows-1250", "windows-1251"].filter((name) => !/^utf|1252/.test(name));
  const oddness = candidates.map((encoding) => oddWords(readLeniently(bytes, encoding)));
  const encoding = candidates[oddness.indexOf(Math.min(...oddness))]!;
  return { encoding, word: wordsIn(encoding)[0] ?? "", isDoubtful: true };
}
