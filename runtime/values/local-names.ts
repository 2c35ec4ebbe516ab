import { encode } from "../base/bytes.js";
import type { DateReader } from "./date-reader.js";

/** A name's characters, each with the bytes of all its cases. */
type Spelling = readonly (readonly Uint8Array[])[];

const DOT = 0x2e;

function casesOf(character: string): Uint8Array[] {
  const others: Readonly<Record<string, string>> = { i: "İ", σ: "ς", ς: "σ", " ": "\u00a0", "’": "'" };
  const capital = character.toUpperCase();
  // Greek capitals are written without accents.
  const bare = /\p{Script=Greek}/u.test(capital) ? capital.normalize("NFD").replace("\u0301", "").normalize() : capital;
  return [...new Set([character, capital, bare, others[character] ?? character])].map(encode);
}

/** A language's names for the months or the weekdays. */
export class LocalNames {
  private readonly spellings: readonly { readonly index: number; readonly characters: Spelling }[];

  /** For each month or weekday, its names in lower case and without a last dot. */
  constructor(names: readonly (readonly string[])[]) {
    this.spellings = names
      .flatMap((some, index) => some.map((name) => ({ index, characters: [...name].map(casesOf) })))
      .sort((left, right) => right.characters.length - left.characters.length);
  }

  /** `takesDot` is false where the pattern itself goes on with one. */
  month(reader: DateReader, takesDot: boolean): boolean {
    reader.month = this.read(reader, takesDot) + 1;
    return reader.month > 0;
  }

  weekday(reader: DateReader, takesDot: boolean): boolean {
    reader.weekday = this.read(reader, takesDot);
    return reader.weekday >= 0;
  }

  private read(reader: DateReader, takesDot: boolean): number {
    const start = reader.at;
    const takes = (bytes: Uint8Array): boolean => {
      const isThere = reader.at + bytes.length <= reader.end && bytes.every((byte, at) => reader.bytes[reader.at + at] === byte);
      if (isThere) reader.at += bytes.length;
      return isThere;
    };
    for (const { index, characters } of this.spellings) {
      reader.at = start;
      if (!characters.every((cases) => cases.some(takes))) continue;
      if (takesDot) reader.byte(DOT);
      return index;
    }
    return -1;
  }
}
