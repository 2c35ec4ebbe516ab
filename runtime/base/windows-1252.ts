import { charactersOf } from "./code-pages.js";

export const WESTERN_ENCODING = "windows-1252";

export function westernCharacters(): string {
  return charactersOf(WESTERN_ENCODING);
}

/**
 * Shows that a guess of Windows-1252 was wrong, in up to four characters: an undefined byte, a run of high bytes, UTF-8,
 * or a sign that stands inside a word only when another code page's letters are misread: £¥³¹¿ƒˆ˜‚„†‡‰‹›.
 * It looks behind, so that the first match is also the first to end, wherever a chunk does.
 */
export const NOT_WESTERN =
  /[^\0-\x7f]((?<=[\x80-\x9f]|[^\0-\x7f]{4}|([\xc2\xc3]|\xe2[^\0-\x7f\xc0-\xff])[^\0-\x7f\xc0-\xff])|(?<=[a-zA-Z][\xa3\xa5\xb3\xb9\xbf\u0192\u02c6\u02dc\u201a\u201e\u2020\u2021\u2030\u2039\u203a])[a-zA-Z])/;
