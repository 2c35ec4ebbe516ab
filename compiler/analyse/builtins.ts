import type { Builtin, Effect } from "../language/plan.js";

interface BuiltinFacts {
  readonly effect: Effect | undefined;
  /** It tells where a row came from. These gave way to any header before they existed, and so they still do. */
  readonly ranksLast: boolean;
}

export const BUILTINS: Readonly<Record<Builtin, BuiltinFacts>> = {
  index: { effect: "counters", ranksLast: false },
  groupFirstIndex: { effect: "counters", ranksLast: false },
  groupRows: { effect: "groupRows", ranksLast: false },
  inputName: { effect: undefined, ranksLast: true },
  inputLine: { effect: undefined, ranksLast: true },
};

const POSITIONAL: readonly Effect[] = ["counters", "row groups", "groupRows", "aggregate", "random"];

export function isBuiltin(name: string): name is Builtin {
  return Object.hasOwn(BUILTINS, name);
}

/** The effect, if any, by which a value depends on which rows are kept and how they are grouped. */
export function positionalEffect(effects: Iterable<Effect | undefined>): Effect | undefined {
  const had = new Set(effects);
  return POSITIONAL.find((effect) => had.has(effect));
}
