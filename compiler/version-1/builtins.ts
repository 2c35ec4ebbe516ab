import type { Effect } from "../language/effects.js";
import type { Builtin } from "../language/values.js";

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

export function isBuiltin(name: string): name is Builtin {
  return Object.hasOwn(BUILTINS, name);
}
