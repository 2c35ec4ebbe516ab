import { decode, encode, NO_BYTES, SPACE } from "../base/bytes.js";
import { workbookTooLarge } from "../faults/catalogue/workbooks.js";
import { failure } from "../faults/error.js";
import { ByteList } from "./byte-list.js";
import { damaged } from "./reading.js";
import { addText, unescapeXml } from "./xml-text.js";

const [LESS, GREATER, SLASH, COLON, EQUALS, QUOTE, APOSTROPHE, QUESTION, EXCLAMATION] = [60, 62, 47, 58, 61, 34, 39, 63, 33];
const CDATA_OPENING = "<![CDATA[";
const MOST_TOKEN_BYTES = 1 << 26;
/** So much room follows the text, and starts with a zero. That ends every loop over a name or over spaces. */
const LOOK_AHEAD_BYTES = 16;
const MOST_DEPTH = 256;
const MOST_ATTRIBUTES = 256;
const ATTRIBUTE_WORDS = 3;
/** The token goes on in the next piece. */
const UNFINISHED = -1;

/** The hash of a name without its prefix. Programs differ in their prefixes, and no part has two names that differ only in that. */
export type Name = number;

const hashWith = (name: Name, byte: number): Name => (Math.imul(name, 131) + byte) & 0x3fffffff;

export function namesFor<Word extends string>(...words: Word[]): Record<Word, Name> {
  return Object.fromEntries(words.map((word) => [word, encode(word).reduce(hashWith, 0)])) as Record<Word, Name>;
}

export interface XmlListener {
  /** No more of the part is wanted. */
  readonly isDone?: boolean;
  /** The element's attributes can be asked for during the call. */
  open(name: Name, xml: Xml): void;
  close?(name: Name): void;
  /** May read whole elements from here on in a quicker way. Returns where it stopped. */
  readAhead?(xml: Xml, start: number): number;
}

/** Reads one XML part of a workbook as it comes, and refuses it unless it is well-formed. */
export class Xml {
  /** While it is set, the text between the tags is added to it. */
  textSink: ByteList | undefined;
  /** The piece that is being read. After `find`, the attribute's value lies in it. */
  bytes = NO_BYTES;
  view: DataView = new DataView(NO_BYTES.buffer);
  valueStart = 0;
  valueEnd = 0;
  /** How many elements are around the one that is opened or closed. */
  depth = 0;
  private readonly part: string;
  private readonly listener: XmlListener;
  private readonly pending = new ByteList();
  /** An unfinished long token is scanned again only when it has doubled. */
  private waitsForBytes = 0;
  private end = 0;
  private readonly ancestors = new Int32Array(MOST_DEPTH);
  /** Each one's name, and where its value starts and ends. */
  private readonly attributes = new Int32Array(ATTRIBUTE_WORDS * MOST_ATTRIBUTES);
  private attributeWords = 0;
  /** What `readName` has read. */
  private name = 0;
  private hasRoot = false;

  constructor(part: string, listener: XmlListener) {
    this.part = part;
    this.listener = listener;
  }

  get parent(): Name | undefined {
    return this.ancestors[this.depth - 1];
  }

  isInside(name: Name): boolean {
    for (let depth = 0; depth < this.depth; depth++) if (this.ancestors[depth] === name) return true;
    return false;
  }

  /** The pieces are UTF-8. */
  push(piece: Uint8Array): void {
    const { pending } = this;
    pending.addAll(piece);
    if (pending.length >= this.waitsForBytes) this.scanPending();
    if (pending.length > MOST_TOKEN_BYTES)
      throw failure(workbookTooLarge(`a single tag or text in ${this.part}`, MOST_TOKEN_BYTES));
  }

  finish(): void {
    this.scanPending();
    if (this.listener.isDone) return;
    if (!this.hasRoot || this.depth > 0 || this.pending.since(0).includes(LESS)) this.fail("ends too early");
  }

  fail(problem: string): never {
    return damaged(`${this.part} ${problem}`);
  }

  /** Whether the element has the attribute. */
  find(name: Name): boolean {
    const { attributes } = this;
    for (let at = 0; at < this.attributeWords; at += ATTRIBUTE_WORDS) {
      if (attributes[at] !== name) continue;
      this.valueStart = attributes[at + 1]!;
      this.valueEnd = attributes[at + 2]!;
      return true;
    }
    return false;
  }

  /** For a value that is one of a few words. */
  valueAsName(): Name | undefined {
    return this.readName(this.valueStart) === this.valueEnd ? this.name : undefined;
  }

  attribute(name: Name): string | undefined {
    if (!this.find(name)) return undefined;
    return unescapeXml(decode(this.bytes.subarray(this.valueStart, this.valueEnd))) ?? this.fail("has a stray &");
  }

  private scanPending(): void {
    const { pending, listener } = this;
    const bytes = pending.reserve(LOOK_AHEAD_BYTES);
    const end = pending.length;
    bytes[end] = 0;
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
    this.end = end;
    let at = 0;
    while (at < end && listener.isDone !== true) {
      if (listener.readAhead) at = listener.readAhead(this, at);
      const next = bytes[at] === LESS ? this.readMarkup(at) : this.readText(at);
      if (next === UNFINISHED) break;
      at = next;
    }
    bytes.copyWithin(0, at, end);
    pending.length = end - at;
    this.waitsForBytes = Math.min(2 * pending.length, MOST_TOKEN_BYTES);
  }

  private readText(start: number): number {
    const { bytes, end, textSink } = this;
    let at = start;
    while (at < end && bytes[at] !== LESS) at++;
    if (at === end) return textSink ? UNFINISHED : end;
    if (!textSink) return at;
    if (!addText(textSink, bytes, start, at, true)) this.fail("has text that cannot be read");
    return at;
  }

  private readMarkup(start: number): number {
    const second = this.bytes[start + 1];
    if (second === SLASH) return this.readClosingTag(start + 2);
    if (second === QUESTION) return this.skipPast("?>", start + 2);
    return second === EXCLAMATION ? this.readDeclaration(start) : this.readOpeningTag(start + 1);
  }

  private readOpeningTag(start: number): number {
    const { bytes, end, attributes } = this;
    let at = this.readName(start);
    const { name } = this;
    if (at === start) return this.unfinishedOrBroken(at);
    let words = 0;
    for (at = this.skipSpaces(at); bytes[at] !== GREATER && bytes[at] !== SLASH; at = this.skipSpaces(at + 1)) {
      at = this.skipSpaces(this.readName(at));
      if (bytes[at] !== EQUALS || words === attributes.length) return this.unfinishedOrBroken(at);
      at = this.skipSpaces(at + 1);
      const quote = bytes[at];
      if (quote !== QUOTE && quote !== APOSTROPHE) return this.unfinishedOrBroken(at);
      attributes[words++] = this.name;
      attributes[words++] = ++at;
      while (at < end && bytes[at] !== quote && bytes[at] !== LESS) at++;
      if (bytes[at] !== quote) return this.unfinishedOrBroken(at);
      attributes[words++] = at;
    }
    const isEmpty = bytes[at] === SLASH;
    if (isEmpty && bytes[++at] !== GREATER) return this.unfinishedOrBroken(at);
    if (this.depth === MOST_DEPTH || (this.depth === 0 && this.hasRoot)) this.fail("has a tag that is out of place");
    this.hasRoot = true;
    this.attributeWords = words;
    this.listener.open(name, this);
    if (isEmpty) this.listener.close?.(name);
    else this.ancestors[this.depth++] = name;
    return at + 1;
  }

  private readClosingTag(start: number): number {
    const at = this.skipSpaces(this.readName(start));
    if (this.bytes[at] !== GREATER) return this.unfinishedOrBroken(at);
    if (this.depth === 0 || this.ancestors[--this.depth] !== this.name) this.fail("has tags that do not match");
    this.listener.close?.(this.name);
    return at + 1;
  }

  /** A comment or a CDATA section. The format forbids a DOCTYPE. */
  private readDeclaration(start: number): number {
    const { bytes, textSink } = this;
    const head = decode(bytes.subarray(start, Math.min(this.end, start + CDATA_OPENING.length)));
    if (head.startsWith("<!--")) return this.skipPast("-->", start + "<!--".length);
    if (head !== CDATA_OPENING) return this.unfinishedOrBroken(start + CDATA_OPENING.length - 1);
    const next = this.skipPast("]]>", start + head.length);
    if (next !== UNFINISHED && textSink && !addText(textSink, bytes, start + head.length, next - "]]>".length, false))
      this.fail("has text that cannot be read");
    return next;
  }

  private readName(start: number): number {
    const { bytes } = this;
    let name = 0;
    let at = start;
    for (let byte = bytes[at]!; byte > GREATER || (byte > APOSTROPHE && byte <= COLON && byte !== SLASH); byte = bytes[++at]!)
      name = byte === COLON ? 0 : hashWith(name, byte);
    this.name = name;
    return at;
  }

  private skipSpaces(start: number): number {
    const { bytes } = this;
    let at = start;
    while (bytes[at]! <= SPACE && bytes[at] !== 0) at++;
    return at;
  }

  private skipPast(ending: string, start: number): number {
    const { bytes, end } = this;
    for (let at = start; at + ending.length <= end; at++) {
      let matched = 0;
      while (matched < ending.length && bytes[at + matched] === ending.charCodeAt(matched)) matched++;
      if (matched === ending.length) return at + matched;
    }
    return UNFINISHED;
  }

  private unfinishedOrBroken(at: number): number {
    return at >= this.end ? UNFINISHED : this.fail("has a broken tag");
  }
}
