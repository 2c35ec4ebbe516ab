// Where the spellings of version 1 differ in names and types. Everything else asks here.

import type { SpecOf, TransformerSpec } from "../../schema/transformers.js";
import { constantKnown, eitherOrigin } from "./known.js";
import type { Known } from "./values.js";

export interface Ways {
  /** The name that an entry starts with has a rule of its own. */
  readonly hasStartRule: boolean;
  /** `inputName` and `inputLine` are found inside `fallback` too. */
  readonly findsSourceInFallback: boolean;
  /** What is known where a chain has no column to start from. */
  readonly unstarted: Known;
  /** What a step may know of another's result. */
  ofResult(known: Known): Known;
  /** What is taken to be known after a transformer, given all that could be. */
  after(spec: TransformerSpec, known: Known, input: Known, passesOn: boolean): Known;
  isNeverNull(known: Known): boolean;
}

export const SHORT_FORM: Ways = {
  hasStartRule: true,
  findsSourceInFallback: true,
  unstarted: { constant: null, isUnstarted: true },
  ofResult: (known) => known,
  after: (_spec, known) => known,
  isNeverNull: ({ isFilled }) => isFilled === true,
};

/** The first release typed a column by its last transformer alone, and made every number and boolean nullable. Its mappings keep their types. */
export const LONG_FORM: Ways = {
  hasStartRule: false,
  findsSourceInFallback: false,
  unstarted: { constant: null },
  ofResult: (known) => ({ ...known, type: undefined }),
  after(spec, known, input, passesOn) {
    if (spec.type === "lookup") return { ...known, isFilled: false };
    if (spec.type === "default" && known.type)
      return { ...known, type: undefined, origin: eitherOrigin([input, constantKnown((spec as SpecOf<"default">).value)]) };
    return passesOn && spec.type !== "as" ? { ...known, type: undefined } : known;
  },
  isNeverNull: ({ isFilled, isDeclared }) => Boolean(isFilled && isDeclared),
};
