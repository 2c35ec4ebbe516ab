// Where YAML gets in the way of a formula.

export const isFormula = (text: string): boolean => /^=\s/.test(text);

export const CONDITION_KEYS = ["filter", "when", "where", "that", "assert", "not", "formula"];

const IN_QUOTES = "put the whole formula in single quotes, or on lines of its own below >-";

/** Whether a bracket, a brace or a quote is left open. */
function isUnfinished(formula: string): boolean {
  const bare = formula.replace(/"[^"]*"|'[^']*'|\{[^{}]*\}/g, "");
  return /["'{]/.test(bare) || bare.split(/[([]/).length > bare.split(/[)\]]/).length;
}

export interface Trap {
  readonly cause: string;
  readonly hint: string;
}

/** For a formula without quotes. `rest` is what follows it on its line. */
export function trapAfter(formula: string, rest: string): Trap | undefined {
  if (!isUnfinished(formula)) return undefined;
  if (/^\s+#/.test(rest)) return { cause: "YAML has cut this formula at a #, which starts a comment", hint: IN_QUOTES };
  if (/^\s*:/.test(rest)) return { cause: "YAML has cut this formula at a colon, which ends a key", hint: IN_QUOTES };
  if (!/^\s*[,[\]{}]/.test(rest)) return undefined;
  return {
    cause: "YAML has cut this formula, as it stands inside [ ] or { }",
    hint: "give the entry a line of its own, without the brackets around it, or put the formula in single quotes",
  };
}

/** For a line that YAML cannot parse. */
export function formulaHint(line: string): string | undefined {
  if (new RegExp(`(${CONDITION_KEYS.join("|")}):\\s+[{"']`).test(line) && !/\{\s*\w+:/.test(line))
    return "a condition that starts with a brace or a quote needs = and a space before it";
  const [, before, formula] = /^(.*?(?:^|[\s[{,]))(=\s.*)/.exec(line) ?? [];
  const isCondition = CONDITION_KEYS.some((key) => line.includes(`${key}: `));
  if (formula === undefined)
    return isCondition ? `YAML trips over brackets, braces and colons in a formula, so ${IN_QUOTES}` : undefined;
  return /[[{]/.test(before!)
    ? "YAML trips over a formula inside [ ] or { }, so give it a line of its own, or put it in single quotes"
    : `YAML trips over a colon and a space, so ${IN_QUOTES}`;
}
