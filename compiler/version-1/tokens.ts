import type { Span } from "../diagnostics/reporter.js";
import { FormulaFault } from "../formula/fault.js";
import { checkLength } from "../formula/tokens.js";

export interface FormulaToken {
  readonly kind: "number" | "name" | "function" | "sign" | "end";
  /** A name comes without its braces. */
  readonly text: string;
  /** In the formula's text. */
  readonly span: Span;
}

const TOKEN = /(?<number>\d+(?:\.\d+)?|\.\d+)|\{(?<braced>[^{}]*)\}|(?<word>[\p{L}_][\p{L}\p{M}\p{N}_.]*)|\S/gu;

export function tokenise(formula: string): FormulaToken[] {
  const tokens = [...formula.matchAll(TOKEN)].map(({ 0: text, index: start, groups }): FormulaToken => {
    const span = { start, end: start + text.length };
    const { number, braced, word } = groups!;
    if (text === "{") throw new FormulaFault("has a { that never closes", span);
    if (braced !== undefined) return { kind: "name", text: braced, span };
    if (word !== undefined) return { kind: /^\s*\(/.test(formula.slice(span.end)) ? "function" : "name", text, span };
    return { kind: number === undefined ? "sign" : "number", text, span };
  });
  checkLength(tokens);
  return [...tokens, { kind: "end", text: "", span: { start: formula.length, end: formula.length } }];
}
