// Node's TextDecoder departs from the WHATWG encodings in places. Here that is mended, or else refused.

import { encode } from "../base/bytes.js";
import { westernCharacters } from "../base/windows-1252.js";
import type { Host } from "../contracts/host.js";

/** What it gives, without complaint, for the extensions of these encodings that it lacks. */
const MISREAD: Readonly<Record<string, RegExp>> = { "euc-kr": /[\x80-\x9f]/, big5: /[\ue000-\uf8ff]/ };
/** It shuffles these in Shift_JIS and IBM866. */
const CONTROLS = "\x1a\x1c\x7f";

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the ones that Node gets wrong
const DOUBTFUL_CONTROLS = /[\x1a\x1c\x7f-\x9f]/g;

export interface Transcoded {
  /** After a bad byte, this is what came before it. */
  readonly text: string;
  readonly isValid: boolean;
}

export interface Doubt {
  /** Finds text of up to four characters that must not pass. */
  readonly misread: RegExp | undefined;
  /** What came before the first chunk. */
  readonly before: string;
}

/** Decodes a stream's chunks. */
export class Transcoder {
  readonly encoding: string;
  private readonly host: Host;
  private readonly isWestern: boolean;
  // The strict decoder says whether a chunk is bad, and the lenient one where.
  private readonly strict: InstanceType<typeof TextDecoder>;
  private readonly lenient: InstanceType<typeof TextDecoder>;
  private readonly shuffledControls: string;
  private readonly misread: RegExp | undefined;
  private recent: string;

  constructor(host: Host, encoding: string, { misread, before }: Doubt = { misread: MISREAD[encoding], before: "" }) {
    const label = encoding === "gbk" ? "gb18030" : encoding;
    this.encoding = encoding;
    this.host = host;
    this.isWestern = encoding === "windows-1252";
    this.strict = new TextDecoder(label, { fatal: true, ignoreBOM: true });
    this.lenient = new TextDecoder(label, { ignoreBOM: true });
    this.shuffledControls = new TextDecoder(label).decode(encode(CONTROLS));
    this.misread = misread;
    this.recent = before;
  }

  decode(bytes: Uint8Array, isLast: boolean): Transcoded {
    const raw = this.isWestern ? this.host.westernText(bytes) : this.lenient.decode(bytes, { stream: !isLast });
    const text = raw.replace(DOUBTFUL_CONTROLS, (control) => this.mend(control));
    const misread = this.misread?.exec(this.recent + text);
    let badAt = misread ? misread.index + misread[0].length - 1 - this.recent.length : undefined;
    if (!this.isWestern && !this.isWellFormed(bytes, isLast))
      badAt = Math.min(badAt ?? text.length, Math.max(0, text.indexOf("\ufffd")));
    this.recent = (this.recent + text.slice(-3)).slice(-3);
    return { text: text.slice(0, badAt), isValid: badAt === undefined };
  }

  private mend(control: string): string {
    if (this.isWestern) return westernCharacters()[control.charCodeAt(0)]!;
    return CONTROLS[this.shuffledControls.indexOf(control)] ?? control;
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
