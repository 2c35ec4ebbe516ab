import { LETTERS_BY_SPELLING } from "./letters.built.js";
import { joinWords } from "./text-forms.js";

let spellings: Map<string, string> | undefined;

export function transliteratedSlug(text: string): string {
  spellings ??= new Map(
    Object.entries(LETTERS_BY_SPELLING).flatMap(([ascii, letters]) => [...letters].map((letter) => [letter, ascii] as const)),
  );
  const spelled = text
    .toLowerCase()
    .normalize("NFC")
    .replace(/\P{ASCII}/gu, (character) => spellings!.get(character) ?? character);
  // Other scripts spell with their marks, so only those on ASCII letters, or on none, go.
  return joinWords(spelled.replace(/(?<![^\P{L}a-z]\p{M}*)\p{M}|[^\p{L}\p{M}\p{Nd}\s_-]/gu, ""));
}
