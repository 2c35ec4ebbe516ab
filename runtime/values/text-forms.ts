// These define what case mapping and slugs mean. The byte forms in casing.ts and slug.ts are shortcuts.
import { ABSENT, type Heap, type Value } from "../memory/heap.js";
import { fromText, toText } from "../memory/text.js";

// Slugs are stored as URLs, so this list never changes. Each entry is a letter, and those that become it.
const FOLDS = ["aąàáäâãåæă", "cćç", "eęèéëê", "iìíïî", "lł", "nńñ", "oòóöôõø", "sśș", "tț", "uùúüû", "zżź"];

export const upperText = (text: string): string => text.toUpperCase();
export const lowerText = (text: string): string => text.toLowerCase();

/** For finding one text in another. It ends in upper case, where no letter depends on its neighbours. */
export const caselessText = (text: string): string => text.toLowerCase().toUpperCase();

/** A letter whose capital is several letters, such as `ß`, keeps only the first of them as a capital. */
function capital(letter: string): string {
  const [first = "", ...rest] = letter.toUpperCase();
  return first + rest.join("").toLowerCase();
}

export const titleText = (text: string): string => text.toLowerCase().replace(/(?<![\p{L}\p{M}\p{N}'\u2019])\p{L}/gu, capital);

export const joinWords = (text: string): string => text.trim().replace(/[-_\s]+/g, "-");

export const slugText = (text: string): string =>
  joinWords(
    text.toLowerCase().replace(/[^\w\s-]/g, (character) => FOLDS.find((letters) => letters.includes(character))?.[0] ?? ""),
  );

/** An absent value stays so. */
export const viaText = (heap: Heap, value: Value, convert: (text: string) => string): Value =>
  value === ABSENT ? ABSENT : fromText(heap, convert(toText(heap, value)));
