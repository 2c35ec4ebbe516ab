import type { AST } from "@eslint-community/regexpp";
import { messageOf, show } from "../../runtime/base/show.js";
import type { Reporter, Span } from "../diagnostics/reporter.js";
import type { Pattern } from "../language/pattern.js";
import { foreignSyntax } from "./foreign.js";
import { lower } from "./lower.js";

function failureOf(source: string, flags: string): string | undefined {
  try {
    return void new RegExp(source, flags);
  } catch (error) {
    return messageOf(error).split(": ").at(-1);
  }
}

/** Lets the analysis go on past a pattern that `checkPattern` has refused. */
export function usablePattern(source: string | undefined): string | undefined {
  return source !== undefined && failureOf(source, "") ? "" : source;
}

export interface PatternPlace {
  /** None where the mapping has no key for them. */
  readonly flags: { readonly text: string; readonly at: Span } | undefined;
  readonly at: Span;
  readonly report: Reporter["report"];
}

function inlineFlagsHint(source: string, takesFlags: boolean): string | undefined {
  const [, inline] = /\(\?([ims]+)[):]/.exec(source) ?? [];
  if (!inline) return undefined;
  return takesFlags ? `take (?${inline}) out, and add ${inline} to flags` : "it takes no flags, so write both cases, as in [Ii]";
}

/** Reports what is wrong with a regular expression. */
export async function checkPattern(source: string, { flags: given, at, report }: PatternPlace): Promise<Pattern | undefined> {
  const { text: flags = "", at: flagsAt = at } = given ?? {};
  const refuse = (cause: string): undefined =>
    void report("bad-regexp", at, { cause }, { hint: inlineFlagsHint(source, given !== undefined) });
  const { RegExpParser, visitRegExpAST } = await import("@eslint-community/regexpp");
  if (failureOf("", flags))
    return void report(
      "bad-regexp",
      flagsAt,
      { cause: `its flags are ${show(flags)}` },
      { hint: "use each of g, i, m, s, u, v and y at most once" },
    );
  const cause = failureOf(source, flags);
  if (cause) return refuse(cause);

  let tree: AST.Pattern;
  try {
    // The syntax of the oldest Node that a mapper must run on.
    tree = new RegExpParser({ ecmaVersion: 2024 }).parsePattern(source, 0, source.length, {
      unicode: flags.includes("u"),
      unicodeSets: flags.includes("v"),
    });
  } catch (error) {
    return refuse(messageOf(error).split(": ").at(-1)!);
  }
  for (const { what, hint } of foreignSyntax(source, flags, given !== undefined)) report("taken-literally", at, { what }, { hint });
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
