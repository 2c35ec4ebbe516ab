import { charactersOf, isSingleByte, readLeniently } from "../../base/code-pages.js";
import { WESTERN_ENCODING } from "../../base/windows-1252.js";
import { ambiguousWord, guessedEncoding, unlikelyWord } from "../../faults/catalogue/encodings.js";
import type { Fault } from "../../faults/fault.js";
import { likelierReadings, looksWestern } from "./western-words.js";

/** Something to say of the text at an index. */
export interface Remark {
  readonly index: number;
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
  get needsAccents(): boolean {
    return !this.guess.encoding.startsWith("utf-16");
  }

  /** Takes whole lines. */
  look(text: string): Remark[] {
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
