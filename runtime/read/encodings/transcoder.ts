import { encode } from "../../base/bytes.js";
import { charactersOf } from "../../base/code-pages.js";
import type { Host } from "../../contracts/host.js";

/** Node's TextDecoder gives these, without complaint, for the extensions of the encodings that it lacks. */
const MISREAD: Readonly<Record<string, RegExp>> = { "euc-kr": /[\x80-\x9f]/, big5: /[\ue000-\uf8ff]/ };

/** It shuffles these in Shift_JIS. */
const CONTROLS = "\x1a\x1c\x7f";
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the ones that Node gets wrong
const ANY_CONTROL = /[\x1a\x1c\x7f]/g;

export interface Transcoded {
  /** After a bad byte, this is what came before it. It is good until the next call. */
  readonly utf8: Uint8Array;
  readonly isValid: boolean;
}

/** Turns a stream's chunks into UTF-8. */
export interface Transcoder {
  convert(bytes: Uint8Array, isLast: boolean): Transcoded;
}

/** Through the host's TextDecoder. Where Node's departs from the WHATWG encodings, that is mended or else refused. */
export class HostTranscoder implements Transcoder {
  private readonly host: Host;
  // The strict decoder says whether a chunk is bad, and the lenient one where.
  private readonly strict: InstanceType<typeof TextDecoder>;
  private readonly lenient: InstanceType<typeof TextDecoder>;
  private readonly shuffledControls: string;
  private readonly misread: RegExp | undefined;

  constructor(host: Host, encoding: string) {
    const label = encoding === "gbk" ? "gb18030" : encoding;
    this.host = host;
    this.strict = new TextDecoder(label, { fatal: true, ignoreBOM: true });
    this.lenient = new TextDecoder(label, { ignoreBOM: true });
    this.shuffledControls = encoding.startsWith("utf") ? CONTROLS : new TextDecoder(label).decode(encode(CONTROLS));
    this.misread = MISREAD[encoding];
  }

  convert(bytes: Uint8Array, isLast: boolean): Transcoded {
    const raw = this.lenient.decode(bytes, { stream: !isLast });
    const text = raw.replace(ANY_CONTROL, (control) => CONTROLS[this.shuffledControls.indexOf(control)] ?? control);
    let badAt = this.misread?.exec(text)?.index;
    if (!this.isWellFormed(bytes, isLast)) badAt = Math.min(badAt ?? text.length, Math.max(0, text.indexOf("\ufffd")));
    return { utf8: this.host.encode(text.slice(0, badAt)), isValid: badAt === undefined };
  }

  private isWellFormed(bytes: Uint8Array, isLast: boolean): boolean {
    try {
      this.strict.decode(bytes, { stream: !isLast });
      return true;
    } catch (error) {
      if (error instanceof TypeError) return false;
      throw error;
    }
  }
}

/** Says of a text's bytes that they are in another encoding than the one that was guessed. */
export interface Doubt {
  /** Finds up to four characters that must not pass. */
  readonly misread: RegExp;
  /** What came before the first chunk. */
  readonly before: string;
}

/** For an encoding with one byte for each character. */
export class TableTranscoder implements Transcoder {
  private readonly host: Host;
  protected readonly characters: string;
  protected readonly misread: RegExp;
  protected recent: string;

  constructor(host: Host, encoding: string, { misread, before }: Doubt = { misread: /\ufffd/, before: "" }) {
    this.host = host;
    this.characters = charactersOf(encoding);
    this.misread = misread;
    this.recent = before;
  }

  convert(bytes: Uint8Array): Transcoded {
    const text = this.textOf(bytes);
    const misread = this.misread.exec(this.recent + text);
    const badAt = misread ? misread.index + misread[0].length - 1 - this.recent.length : undefined;
    this.remember(bytes);
    return { utf8: this.host.encode(text.slice(0, badAt)), isValid: badAt === undefined };
  }

  protected textOf(bytes: Uint8Array): string {
    const units = new Uint16Array(bytes.length);
    for (let at = 0; at < bytes.length; at++) units[at] = this.characters.charCodeAt(bytes[at]!);
    return new TextDecoder("utf-16le", { ignoreBOM: true }).decode(units);
  }

  protected remember(bytes: Uint8Array): void {
    this.recent = (this.recent + this.textOf(bytes.subarray(-3))).slice(-3);
  }
}
