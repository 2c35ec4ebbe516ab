import { CST, Lexer } from "yaml";
import type { Span } from "../diagnostics/reporter.js";

/** The lexer's own marks, which are not in the text. */
const MARKS = [CST.DOCUMENT, CST.FLOW_END, CST.SCALAR];

/** The comments that start with `TODO`. Text in a scalar may look like one. */
export function findTodos(text: string): Span[] {
  if (!text.includes("TODO")) return [];
  const spans: Span[] = [];
  let start = 0;
  let previous = "";
  for (const token of new Lexer().lex(text)) {
    if (previous !== CST.SCALAR && /^#\s*TODO\b/.test(token)) spans.push({ start, end: start + token.length });
    if (!MARKS.includes(token)) start += token.length;
    previous = token;
  }
  return spans;
}
