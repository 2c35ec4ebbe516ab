import { type AST, RegExpParser } from "@eslint-community/regexpp";
import { isDisjointWith, JS, NFA } from "refa";
import { analyse } from "scslre";

/** Two alternatives of a repeated group that can begin the same text, as in `(a|aa)+`. */
function hasOverlappingAlternatives(loop: AST.Quantifier, flags: string): boolean {
  const alternatives = "alternatives" in loop.element ? loop.element.alternatives : [];
  if (alternatives.length < 2) return false;
  const automata = alternatives.map(({ raw }) => {
    const source = `(?:${raw})(?:${loop.element.raw.replace(/\(\?<\w+>/g, "(")})*`;
    const { expression, maxCharacter } = JS.Parser.fromLiteral({ source, flags }).parse({
      assertions: "disable",
      backreferences: "disable",
    });
    const automaton = NFA.fromRegex(expression, { maxCharacter });
    automaton.withoutEmptyWord();
    return automaton;
  });
  return automata.some((left, index) => automata.slice(index + 1).some((right) => !isDisjointWith(left, right)));
}

/** Whether anything after the loop can fail, and so make it try its other ways. */
function canFailAfter(node: AST.Node): boolean {
  const { parent } = node;
  if (!parent) return false;
  const later = parent.type === "Alternative" ? parent.elements.slice(parent.elements.indexOf(node as AST.Element) + 1) : [];
  return later.some((element) => element.type !== "Quantifier" || element.min > 0) || canFailAfter(parent);
}

/** The part of a pattern that can backtrack exponentially, if one is found. */
export function findExponential(pattern: AST.Pattern, flags: string, loops: readonly AST.Quantifier[]): string | undefined {
  try {
    const { reports } = analyse({ pattern, flags: new RegExpParser().parseFlags(flags) }, { reportTypes: { Move: false } });
    const found = reports.find(({ exponential }) => exponential);
    if (found) return found.type === "Self" ? found.parentQuant.raw : pattern.raw;
    return loops.find((loop) => canFailAfter(loop) && hasOverlappingAlternatives(loop, flags))?.raw;
  } catch {
    // A pattern too large to analyse is still a valid one.
    return undefined;
  }
}
