import type { Span } from "../diagnostics/reporter.js";
import { FormulaFault } from "./fault.js";

export interface Lexeme {
  /** A word may be a keyword, while a name was in braces. */
  readonly kind: "number" | "text" | "word" | "name" | "sign" | "end";
  /** Without its quotes or braces. */
  readonly text: string;
  /** In the formula's text. */
  readonly span: Span;
}

/** It bounds the size of the generated code. */
const MOST_PARTS = 1000;

const LEXEME =
  /(?<number>\d+(?:\.\d+)?|(?<![\p{L}\p{N}_\]}])\.\d+)|(?<quoted>"(?:[^"]|"")*"(?!")|'(?:[^']|'')*'(?!'))|\{(?<braced>[^{}]*)\}|(?<word>[\p{L}_][\p{L}\p{M}\p{N}_]*)|<>|[<>=!]=|&&|\|\||\S/gu;

export function checkLength(parts: readonly { readonly span: Span }[]): void {
  if (parts.length > MOST_PARTS)
    throw new FormulaFault(`has more than ${MOST_PARTS} parts`, parts[MOST_PARTS]!.span, "work parts of it out under let");
}

/** The `= ` that marks a formula is left out. */
export function lexemesOf(formula: string): Lexeme[] {
  const lexemes = [...formula.matchAll(LEXEME)].map(({ 0: text, index: start, groups }): Lexeme => {
    const span = { start, end: start + text.length };
    const { number, quoted, braced, word } = groups!;
    if (text === "{") throw new FormulaFault("has a { that never closes", span);
    if (text === '"' || text === "'")
      throw new FormulaFault("has a quote that never closes", span, "a quote inside text is doubled");
    if (quoted !== undefined) return { kind: "text", text: quoted.slice(1, -1).replaceAll(text[0]! + text[0]!, text[0]!), span };
    if (braced !== undefined) return { kind: "name", text: braced, span };
    return { kind: word !== undefined ? "word" : number !== undefined ? "number" : "sign", text, span };
  });
  if (lexemes[0]?.kind === "sign" && lexemes[0].text === "=") lexemes.shift();
  checkLength(lexemes);
  return [...lexemes, { kind: "end", text: "", span: { start: formula.length, end: formula.length } }];
}
