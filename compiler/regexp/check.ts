import type { AST } from "@eslint-community/regexpp";
import { messageOf, show } from "../../runtime/base/show.js";
import type { Reporter, Span } from "../diagnostics/reporter.js";
import type { Pattern } from "../language/pattern.js";
import { lower } from "./lower.js";

function failureOf(source: string, flags: string): string | undefined {
  try {
    return void new RegExp(source, flags);
  } catch (error) {
    return messageOf(error).split(": ").at(-1);
  }
}

/** Reports what is wrong with a regular expression. */
export async function checkPattern(
  source: string,
  flags: string,
  at: Span,
  flagsAt: Span,
  report: Reporter["report"],
): Promise<Pattern | undefined> {
  const { RegExpParser, visitRegExpAST } = await import("@eslint-community/regexpp");
  if (failureOf("", flags))
    return void report(
      "bad-regexp",
      flagsAt,
      { cause: `its flags are ${show(flags)}` },
      { hint: "use each of g, i, m, s, u, v and y at most once" },
    );
  const cause = failureOf(source, flags);
  if (cause) return void report("bad-regexp", at, { cause });

  let tree: AST.Pattern;
  try {
    // The syntax of the oldest Node that a mapper must run on.
    tree = new RegExpParser({ ecmaVersion: 2024 }).parsePattern(source, 0, source.length, {
      unicode: flags.includes("u"),
      unicodeSets: flags.includes("v"),
    });
  } catch (error) {
    return void report("bad-regexp", at, { cause: messageOf(error).split(": ").at(-1)! });
  }
  const groups: (string | null)[] = [];
  const loops: AST.Quantifier[] = [];
  visitRegExpAST(tree, {
    onCapturingGroupEnter: (group) => void groups.push(group.name),
    onQuantifierEnter: (quantifier) =>
      void (quantifier.max === Number.POSITIVE_INFINITY && "alternatives" in quantifier.element && loops.push(quantifier)),
  });
  // The analysis is slow to load, and only a repeated group can need it.
  const piece = loops.length > 0 ? (await import("./backtracking.js")).findExponential(tree, flags, loops) : undefined;
  if (piece !== undefined) report("slow-regexp", at, { piece });
  return { source, flags, groups, lowered: lower(tree, flags) };
}
