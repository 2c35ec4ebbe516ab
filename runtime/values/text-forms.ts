// These define what case mapping and slugs mean. The byte forms in casing.ts and slug.ts are shortcuts.
import { ABSENT, type Heap, type Value } from "../memory/heap.js";
import { fromText, toText } from "../memory/text.js";

// Slugs are stored as URLs, so this list never changes. Each entry is a letter, and those that become it.
const FOLDS = ["aąàáäâãåæă", "cćç", "eęèéëê", "iìíïî", "lł", "nńñ", "oòóöôõø", "sśș", "tț", "uùúüû", "zżź"];

export const upperText = (text: string): string => text.toUpperCase();
export const lowerText = (text: string): string => text.toLowerCase();

/** For finding one text in another. It ends in upper case, where no letter depends on its neighbours. */
export const caselessText = (text: string): string => text.toLowerCase().toUpperCase();

const FIRST_LETTER = /(?<![\p{L}\p{M}\p{N}'\u2019])\p{L}/gu;
/** The only letter whose lower case is longer. */
const DOTTED_I = "\u0130";
const INNER_DOTTED_I = /(?<=[\p{L}\p{M}\p{N}'\u2019])\u0130/gu;
/** The letters that are a capital and a small one, such as Dz. */
const TITLE_DIGRAPHS = ["\u01c5", "\u01c8", "\u01cb", "\u01f2"];
const IOTA_SUBSCRIPT = "\u0345";

/** Unicode's title case of one letter, which JavaScript has no function for. */
function titleLetter(letter: string): string {
  if (letter < "\x80") return letter.toUpperCase();
  if (!/\p{Changes_When_Titlecased}/u.test(letter)) return letter;
  const upper = letter.toUpperCase();
  if (upper.length === 1) return TITLE_DIGRAPHS.find((digraph) => digraph.toUpperCase() === upper) ?? upper;
  if (letter.normalize("NFD").endsWith(IOTA_SUBSCRIPT)) {
    // Upper case makes a letter of the iota, and title case leaves it below.
    const title = upper.slice(0, -1) + IOTA_SUBSCRIPT;
    return title.length === 2 ? title.normalize() : title;
  }
  // Of the several capitals of a sharp s or a ligature, only the first stays one.
  return upper.replace(/(?<=\p{Lu}).+/u, lowerText);
}

/** First letters are taken as written, since lower case cannot always be undone. */
export function titleText(text: string): string {
  const titleAt = (lowered: string, at: number): string => titleLetter(text.slice(at, at + lowered.length));
  if (!text.includes(DOTTED_I)) return text.toLowerCase().replace(FIRST_LETTER, titleAt);
  const titled = text.split(DOTTED_I).map(lowerText).join(DOTTED_I).replace(FIRST_LETTER, titleAt);
  return titled.replace(INNER_DOTTED_I, lowerText);
}

export const joinWords = (text: string): string => text.trim().replace(/[-_\s]+/g, "-");

export const slugText = (text: string): string =>
  joinWords(
    text.toLowerCase().replace(/[^\w\s-]/g, (character) => FOLDS.find((letters) => letters.includes(character))?.[0] ?? ""),
  );

/** An absent value stays so. */
export const viaText = (heap: Heap, value: Value, convert: (text: string) => string): Value =>
  value === ABSENT ? ABSENT : fromText(heap, convert(toText(heap, value)));
