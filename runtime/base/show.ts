const LONGEST_SHOWN = 100;
const MOST_SHOWN = 12;

/** Control characters, those without a shape, and spaces that pass for the usual one. */
const INVISIBLE = /[\p{Cc}\u00a0\u00ad\u2000-\u200c\u200e\u200f\u2028-\u202f\u205f-\u206f\ufeff]/gu;

/** Quotes users' text for a message, so that it can neither drive a terminal nor flood it, and all of it shows. */
export function show(text: string): string {
  if (text.length <= LONGEST_SHOWN && !/[^ !#-[\]-~]/.test(text)) return `"${text}"`;
  const quoted = JSON.stringify(text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text);
  return quoted.replace(INVISIBLE, (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

export function showList(texts: readonly string[]): string {
  const shown = texts.slice(0, MOST_SHOWN).map(show).join(", ");
  return texts.length > MOST_SHOWN ? `${shown} and ${texts.length - MOST_SHOWN} more` : shown;
}

/** Positions as users count them, from 1. */
export function showPositions(positions: readonly number[]): string {
  return `positions ${positions.map((position) => position + 1).join(" and ")}`;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function kebabCase(key: string): string {
  return key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
