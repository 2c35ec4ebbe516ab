// What is guessed about an input's encoding, and what can be wrong with its bytes.

import { show } from "../../base/show.js";
import { type Advice, ANY_VALUE, Fault } from "../fault.js";
import { guess } from "./reading.js";

const NAME_THE_ENCODING: Advice = { set: { "input.encoding": ANY_VALUE }, purpose: "if you know the file's encoding" };
const SAVE_AS_UTF8 = "Save the file as UTF-8.";

/** What a word's bytes are in another encoding. */
export interface OtherReading {
  readonly encoding: string;
  readonly word: string;
}

export function guessedEncoding(encoding: string, word: string, isByHeader: boolean): Fault {
  const ground = isByHeader ? ", in which the header has the mapping's columns" : "";
  return guess(`the file is read as ${encoding}${ground}, which gives ${show(word)}`, "input.encoding");
}

function doubtfulWord(cause: string, word: string, others: readonly OtherReading[]): Fault {
  const advice = others.map(
    (other): Advice => ({ set: { "input.encoding": other.encoding }, purpose: `if it should be ${show(other.word)}` }),
  );
  return new Fault({ code: "doubtful-encoding", cause, value: word, advice: advice.length > 0 ? advice : [NAME_THE_ENCODING] });
}

export function unlikelyWord(encoding: string, word: string, likelier: readonly OtherReading[]): Fault {
  return doubtfulWord(`read as ${encoding}, this line has ${show(word)}, which is not like a Western language`, word, likelier);
}

export function ambiguousWord(encoding: string, word: string, others: readonly OtherReading[]): Fault {
  return doubtfulWord(
    `the header fits several encodings, which differ here: as ${encoding}, this line has ${show(word)}`,
    word,
    others,
  );
}

export function utf32(): Fault {
  return new Fault({ code: "bad-encoding", cause: "UTF-32 cannot be read", advice: [SAVE_AS_UTF8] });
}

export function notUtf8(byte: number): Fault {
  return new Fault({
    code: "bad-encoding",
    cause: `the byte 0x${byte.toString(16)} is not valid UTF-8`,
    advice: [NAME_THE_ENCODING, "If the file mixes encodings, mend this line."],
  });
}

/** `encodings` are those that were tried. */
export function undecodable(encodings: readonly string[]): Fault {
  const cause = `the text cannot be read as ${encodings.join(" or ")} here`;
  const common = "Common ones are windows-1250 (Central European), windows-1251 (Cyrillic), macintosh, cp850, shift_jis and gbk.";
  return new Fault({ code: "bad-encoding", cause, advice: [SAVE_AS_UTF8, NAME_THE_ENCODING, common] });
}

export function brokenText(): Fault {
  return new Fault({ code: "bad-encoding", cause: "the text holds half of a surrogate pair" });
}
