import type { WrittenFormat } from "../../runtime/values/decimal.js";
import { analyseFormula, analyseFormulaTest } from "../formula/analyse.js";
import type { Library } from "../formula/checker.js";
import { shareType } from "../formula/choices.js";
import { FIRST_FILLED_TEXT } from "../formula/operators.js";
import { textNode } from "../language/basics.js";
import type { Expr } from "../language/expression.js";
import { node } from "../language/nodes.js";
import type { Ways } from "../language/scope.js";
import type { Known } from "../language/values.js";
import { isFormula } from "../load/formulas.js";
import { asFigure, spelled, WRITE_FIGURE } from "../numbers/figures.js";
import { asHandedOn, knownInVersion2 } from "./types.js";

/** A `number`'s own keys beat those of the input. A mark of the input's that would then stand twice is left out. */
function formatToRead(own: Partial<WrittenFormat>, { type, origin }: Known): WrittenFormat {
  if (type?.name === "number") return { decimal: type.point, thousands: type.thousands };
  const inherited = origin?.written ?? { decimal: origin?.point ?? ".", thousands: origin?.thousands };
  const decimal = own.decimal ?? (inherited.decimal === own.thousands ? "." : inherited.decimal);
  const thousands = own.thousands ?? (inherited.thousands === decimal ? undefined : inherited.thousands);
  return { decimal, thousands, units: own.units ?? inherited.units, negativeUnits: own.negativeUnits ?? inherited.negativeUnits };
}

/** Equal numbers are one key, and so are all blanks. */
export function asKey(value: Expr): Expr {
  const { known, place } = value;
  if (known.type?.name === "number")
    return node(WRITE_FIGURE, {}, { args: [asFigure(value)], known: { column: known.column }, place });
  return node(FIRST_FILLED_TEXT, null, { args: [value, textNode(null)], known: { column: known.column } });
}

export function waysOfVersion2(library: Library): Ways {
  return {
    unstarted: { constant: null, isUnstarted: true },
    comparesByType: true,
    ofResult: asHandedOn,
    handOn: ({ type, origin, isCell }) => asHandedOn({ type, origin, isCell }),
    after: knownInVersion2,
    isNeverNull: ({ isFilled }) => isFilled === true,
    formatToRead,
    choose: (values, branches, place) => shareType(values, branches, place, true),
    asKey,
    formula({ value: text, ...keys }, scope) {
      return analyseFormula({ text, span: scope.at("value"), hasCurrent: !scope.input.isUnstarted, keys }, scope, library);
    },
    condition: (text, span, scope, hasCurrent) => analyseFormulaTest({ text, span, hasCurrent }, scope, library),
    async readKey(text, span, scope) {
      const value = isFormula(text)
        ? await analyseFormula({ text, span, hasCurrent: false }, scope, library)
        : scope.operand({}, text, span);
      const place = scope.context.placeOf(span, value.known.column, undefined);
      return { ...spelled(value, place), place };
    },
  };
}
