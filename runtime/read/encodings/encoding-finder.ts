import { CR, decode, nextLine } from "../../base/bytes.js";
import { knownEncoding, readLeniently } from "../../base/code-pages.js";
import { loosely } from "../../base/names.js";
import { type Expectations, TOP_LINES } from "../../contracts/rows.js";

/** The commonest first. */
const CANDIDATES = `utf-8 windows-1252 windows-1250 windows-1251 shift_jis gbk euc-kr big5 windows-1254 windows-1253 windows-1257
  windows-1255 windows-1256 windows-874 macintosh cp850 cp437 cp852 iso-8859-2 iso-8859-15 koi8-r ibm866 euc-jp iso-8859-5 iso-8859-7`;

const MOST_BYTES = 1 << 20;

const isBeyondAscii = (name: string): boolean => /\P{ASCII}/u.test(name);

/** Tells a file's encoding by the columns that the mapping names. It looks at the lines where the header may be, one by one. */
export class EncodingFinder {
  private readonly needed: readonly string[];
  /** The names that look different in each encoding. */
  private readonly telling: readonly string[];
  private offset = 0;
  private lines = 0;
  private mostFound = 0;
  private best: readonly string[] = [];

  /** Nothing if the names cannot tell. */
  static of({ needed, spellings = [] }: Expectations): EncodingFinder | undefined {
    const telling = [...needed, ...spellings].filter(isBeyondAscii);
    return telling.length === 0 ? undefined : new EncodingFinder(needed, telling);
  }

  private constructor(needed: readonly string[], telling: readonly string[]) {
    this.needed = needed.map(loosely);
    this.telling = [...new Set(telling.map(loosely))];
  }

  /** Takes all of the input so far. Gives the encodings that fit best, which may be none, or nothing if it needs more. */
  find(bytes: Uint8Array, isWhole: boolean): readonly string[] | undefined {
    const end = Math.min(bytes.length, MOST_BYTES);
    while (this.lines <= TOP_LINES) {
      // A last CR may be half of a line end.
      const next = nextLine(bytes, this.offset, bytes[bytes.length - 1] === CR ? Math.min(end, bytes.length - 1) : end);
      if (next === 0 && !isWhole && bytes.length <= MOST_BYTES) return undefined;
      if (this.isHeader(bytes.subarray(this.offset, next || end)) || next === 0) break;
      this.offset = next;
      this.lines++;
    }
    return this.best;
  }

  private isHeader(line: Uint8Array): boolean {
    const asUtf8 = loosely(decode(line));
    const hasAll = (text: string): boolean =>
      this.needed.every((name) => text.includes(name)) && (this.needed.length > 0 || this.foundIn(text) > 0);
    const isSettled = hasAll(asUtf8) && (this.foundIn(asUtf8) > 0 || !asUtf8.includes("\ufffd"));
    const encodings = isSettled || !isBeyondAscii(asUtf8) ? ["utf-8"] : CANDIDATES.split(/\s+/).filter(knownEncoding);
    const texts = encodings.map((encoding) => loosely(readLeniently(line, encoding)));
    const found = texts.map((text) => this.foundIn(text));
    const most = Math.max(...found);
    const isWhole = texts.some(hasAll);
    if (most > this.mostFound || (isWhole && most > 0)) {
      this.mostFound = most;
      this.best = encodings.filter((_, index) => found[index] === most);
    }
    return isWhole;
  }

  private foundIn(text: string): number {
    return this.telling.filter((name) => text.includes(name)).length;
  }
}
