import { encode } from "../../base/bytes.js";
import { placeholderInFolder } from "../../faults/catalogue/options.js";
import { failure } from "../../faults/error.js";
import { paths } from "../system/builtins.js";

export const PLACEHOLDER = "{}";
/** In bytes, on most disks. */
export const LONGEST_NAME = 255;
const BLANK = "%20";
const ESCAPE_BYTES = 3;

/** What some system forbids or does not show, and the escapes' own sign. */
const UNSAFE = /[%/\\:*?"<>|\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu;
/** Windows takes these for devices, whatever their ending. */
const DEVICE = /^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[\d\xb9\xb2\xb3]) *(\.|$)/i;

const percentEncoded = (text: string): string =>
  Array.from(encode(text), (byte) => `%${byte.toString(16).toUpperCase().padStart(2, "0")}`).join("");

/** Makes each key a file's name that stays in the folder, and that is the same on every system. */
export class SplitNames {
  /** With its last separator, as it was given. */
  readonly folder: string;
  /** A key of up to so many bytes cannot make too long a name. */
  readonly safeKeyBytes: number;
  /** The name's fixed texts, between which the key stands. */
  private readonly texts: readonly string[];

  constructor(pattern: string) {
    this.folder = pattern.slice(0, Math.max(pattern.lastIndexOf("/"), pattern.lastIndexOf(paths.sep)) + 1);
    if (this.folder.includes(PLACEHOLDER)) throw failure(placeholderInFolder(pattern));
    this.texts = pattern.slice(this.folder.length).split(PLACEHOLDER);
    const room = LONGEST_NAME - encode(this.texts.join("")).length;
    this.safeKeyBytes = Math.floor(room / (ESCAPE_BYTES * (this.texts.length - 1)));
  }

  nameOf(key: string): string {
    const { texts } = this;
    let safe = key.replace(UNSAFE, percentEncoded) || BLANK;
    // A first dot would hide the file, and a dash would pass for a flag. Windows drops dots and spaces from a name's end.
    if (texts[0] === "") safe = safe.replace(/^[. -]/, percentEncoded);
    if (texts.at(-1) === "") safe = safe.replace(/[. ]$/, percentEncoded);
    if (DEVICE.test(texts.join(safe))) safe = safe.replace(/^[^%]/u, percentEncoded);
    return texts.join(safe);
  }
}
