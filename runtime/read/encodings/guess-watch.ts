import { decode, encode, startOfLine } from "../../base/bytes.js";
import { charactersOf, isSingleByte, readLeniently } from "../../base/code-pages.js";
import { WESTERN_ENCODING } from "../../base/windows-1252.js";
import { ambiguousWord, guessedEncoding, unlikelyWord } from "../../faults/catalogue/encodings.js";
import type { Fault } from "../../faults/fault.js";
import type { Heap } from "../../memory/heap.js";
import { likelierReadings, looksWestern } from "./western-words.js";

/** Something to say of the text at an index. */
export interface Remark {
  readonly index: number;
  readonly fault: Fault;
}

/** The same at the start of its line in the heap. */
interface PlacedRemark {
  readonly address: number;
  readonly fault: Fault;
}

export interface Guess {
  readonly encoding: string;
  /** What it rests on: the bytes alone, or the names in the header. */
  readonly ground: "bytes" | "header";
  /** Other encodings that the header fits as well. */
  readonly rivals?: readonly string[];
}

/** Judging a word costs more than mapping its row, and a wrong guess shows early. */
const MOST_JUDGED = 2000;
const LONGEST_REACH = 30;
const WORD_CHARACTER = /[a-z]|[^\0-\x7f\s]/i;

function wordAround(text: string, index: number): { readonly word: string; readonly end: number } {
  let start = index;
  let end = index + 1;
  while (index - start < LONGEST_REACH && WORD_CHARACTER.test(text.charAt(start - 1))) start--;
  while (end - index < LONGEST_REACH && WORD_CHARACTER.test(text.charAt(end))) end++;
  return { word: text.slice(start, end), end };
}

/** Looks at text that was read in a guessed encoding, for what shows a person whether the guess is right. */
export class GuessWatch {
  private readonly guess: Guess;
  private readonly affected: RegExp;
  private rivals: readonly string[];
  private wordsToJudge: number;
  private hasShown = false;
  /** How many bytes of the text it has had. */
  private watched = 0;

  constructor(guess: Guess) {
    const { encoding, ground, rivals = [] } = guess;
    this.guess = guess;
    this.affected = this.needsAccents ? /[^\0-\x7f]/g : /[^\s",;]/g;
    this.rivals = isSingleByte(encoding) ? rivals.filter(isSingleByte) : [];
    this.wordsToJudge = ground === "bytes" && encoding === WESTERN_ENCODING ? MOST_JUDGED : 0;
  }

  get isOver(): boolean {
    return this.hasShown && this.wordsToJudge === 0 && this.rivals.length === 0;
  }

  /** ASCII would tell it nothing. */
  private get needsAccents(): boolean {
    return !this.guess.encoding.startsWith("utf-16");
  }

  /** Looks at the whole lines before `end` that are new to it. `passed` counts the text's bytes before `start`. */
  remarksUpTo(heap: Heap, { start, passed }: { readonly start: number; readonly passed: number }, end: number): PlacedRemark[] {
    const from = start + Math.max(0, this.watched - passed);
    const to = startOfLine(heap.bytes, from, end);
    this.watched = passed + to - start;
    if (this.needsAccents && heap.isAscii(from, to)) return [];
    const lines = decode(heap.bytes.subarray(from, to));
    return this.look(lines).map(({ index, fault }) => ({
      fault,
      address: startOfLine(heap.bytes, from, from + encode(lines.slice(0, index)).length),
    }));
  }

  private look(text: string): Remark[] {
    const { affected } = this;
    const remarks: Remark[] = [];
    affected.lastIndex = 0;
    for (let match = affected.exec(text); match && !this.isOver; match = affected.exec(text)) {
      const { index } = match;
      const { word, end } = wordAround(text, index);
      affected.lastIndex = end;
      if (!this.hasShown)
        remarks.push({ index, fault: guessedEncoding(this.guess.encoding, word, this.guess.ground === "header") });
      this.hasShown = true;
      const fault = this.judge(word) ?? this.compare(word);
      if (fault) remarks.push({ index, fault });
    }
    return remarks;
  }

  private judge(word: string): Fault | undefined {
    if (this.wordsToJudge === 0) return undefined;
    this.wordsToJudge--;
    if (looksWestern(word)) return undefined;
    this.wordsToJudge = 0;
    return unlikelyWord(this.guess.encoding, word, likelierReadings(word));
  }

  private compare(word: string): Fault | undefined {
    if (this.rivals.length === 0) return undefined;
    const own = charactersOf(this.guess.encoding);
    const bytes = Uint8Array.from(word, (character) => own.indexOf(character));
    // An encoding in which the word has a control character or none is out of the running.
    const readings = this.rivals
      .map((encoding) => ({ encoding, word: readLeniently(bytes, encoding) }))
      .filter((other) => !/[\x80-\x9f\ufffd]/.test(other.word));
    const differing = readings.filter((other) => other.word !== word);
    this.rivals = differing.length > 0 ? [] : readings.map(({ encoding }) => encoding);
    return differing.length > 0 ? ambiguousWord(this.guess.encoding, word, differing) : undefined;
  }
}
