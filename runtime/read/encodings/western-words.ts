// Whether a word that was read as Windows-1252 could be one of a Western language.

import { knownEncoding, readLeniently } from "../../base/code-pages.js";
import { westernCharacters } from "../../base/windows-1252.js";
import type { OtherReading } from "../../faults/catalogue/encodings.js";

/** The letters beyond ASCII that each language uses, with those of its common loanwords. */
const ALPHABETS = [
  "äöüßéèà", // German
  "àâæçéèêëîïôœùûüÿ", // French
  "áàâãçéèêíïñóòôõúüªº", // Spanish, Portuguese and Catalan
  "àèéìíòóùú", // Italian
  "áäéèêëíïóöôúüû", // Dutch and Afrikaans
  "æøåéèêóòôü", // Danish and Norwegian
  "åäöéüõšž", // Swedish, Finnish and Estonian
  "áæðéíóöúýþ", // Icelandic
  "áéíóúýšž", // Czech and Slovak names that need no other letters
];

/** A sign between letters, a capital of Mac Roman's making, an Italian ending in mid-word, or no Latin letter at all. */
const ODD_FORMS = ["\\p{L}[¡¢¤¦§¨¬¯±¶¸¼½¾÷”]\\p{L}", "\\p{Ll}[ŠŽŸŒ]|Ÿ\\p{Ll}", "[ìù]\\p{L}", "^[À-ÿ]{3}$"];
const ODD = /* @__PURE__ */ new RegExp(/* @__PURE__ */ ODD_FORMS.join("|"), "u");
const WORD_CASE = /^(\p{Lu}?\p{Ll}+|\p{Lu}+)$/u;
const ONE_SCRIPT = /^(\p{Script=Latin}+|\p{Script=Cyrillic}+|\p{Script=Greek}+)$/u;
const OFTEN_MISTAKEN = ["windows-1250", "macintosh", "windows-1254", "windows-1251", "cp850", "windows-1257", "windows-1253"];
const MOST_NAMED = 3;

export function looksWestern(word: string): boolean {
  if (ODD.test(word)) return false;
  return word.split(/[^\p{L}]|\xb5/u).every((part) => {
    const letters = [...part.toLowerCase().replace(/[a-z]/g, "")];
    return ALPHABETS.some((alphabet) => letters.every((letter) => alphabet.includes(letter)));
  });
}

/** The encodings in which the word's bytes make a better word. */
export function likelierReadings(word: string): OtherReading[] {
  const bytes = Uint8Array.from(word, (character) => westernCharacters().indexOf(character));
  const readings = OFTEN_MISTAKEN.filter(knownEncoding)
    .map((encoding) => ({ encoding, word: readLeniently(bytes, encoding) }))
    .filter((other) => other.word !== word && WORD_CASE.test(other.word) && ONE_SCRIPT.test(other.word));
  // Latin letters alone, all with accents, are seldom a word.
  const rank = (other: OtherReading): number =>
    /^[^a-z]*$/i.test(other.word) && /\p{Script=Latin}/u.test(other.word) ? 2 : looksWestern(other.word) ? 0 : 1;
  return readings.sort((left, right) => rank(left) - rank(right)).slice(0, MOST_NAMED);
}
