import type { SpecOf } from "../../schema/transformers.js";
import { constantKnown, eitherOrigin } from "../language/known.js";
import type { Ways } from "../language/scope.js";
import { analyseArithmetic } from "./formula.js";

export const SHORT_FORM: Ways = {
  formula: analyseArithmetic,
  comparesByType: false,
  handOn: () => ({}),
  formatToRead: ({ decimal = ".", thousands, units, negativeUnits }) => ({ decimal, thousands, units, negativeUnits }),
  readKey: (name, span, scope) => scope.read(name, span),
  asKey: (value) => value,
  unstarted: { constant: null, isUnstarted: true },
  ofResult: (known) => known,
  after: (_spec, known) => known,
  isNeverNull: ({ isFilled }) => isFilled === true,
};

/** The first release typed a column by its last transformer alone, and made every number and boolean nullable. Its mappings keep their types. */
export const LONG_FORM: Ways = {
  ...SHORT_FORM,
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
