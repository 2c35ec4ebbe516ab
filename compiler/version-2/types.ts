// A value keeps its type wherever it is handed on.

import type { SpecOf, TransformerSpec } from "../../schema/transformers.js";
import { dateKnown } from "../dates/operators.js";
import { sortsAsText } from "../dates/text-order.js";
import { sharedOrigin, spellsType } from "../formula/choices.js";
import { typeOf } from "../formula/term.js";
import { constantKnown, cutFrom, numberKnown, PLAIN_ORIGIN } from "../language/known.js";
import type { Known } from "../language/values.js";

const ISO_PATTERN = /^(yyyy|uuuu)-MM-dd(('T'| )HH:mm(:ss(\.S+)?)?([Xx]{1,3}|'Z')?)?$/;

/** `as: date` and `nullable` count only at the end of a column's own chain. */
export function asHandedOn(known: Known): Known {
  if (known.type?.name === "date") return { ...known, ...dateKnown(known.isFilled) };
  return known.type?.name === "string" ? { ...known, type: undefined } : known;
}

function afterDefault({ value }: SpecOf<"default">, known: Known, input: Known): Known {
  const keepsType = typeOf(input) !== "text" && (!value || spellsType(typeOf(input), value, input.origin?.point));
  return keepsType
    ? { ...known, type: input.type, origin: input.origin }
    : { ...known, origin: sharedOrigin([input, constantKnown(value)]) };
}

function afterDate({ to = "yyyy-MM-dd" }: SpecOf<"date">, known: Known): Known {
  return ISO_PATTERN.test(to) ? { ...known, ...dateKnown(known.isFilled) } : { ...known, isDateText: !sortsAsText(to) };
}

function afterAssert({ that }: SpecOf<"assert">, known: Known): Known {
  const allowed =
    that.col === undefined && !that.ignoreCase && typeOf(known) === "text" ? that.in?.map((text) => text ?? "") : undefined;
  return allowed ? { ...known, literals: allowed, isFilled: known.isFilled || allowed.every((text) => text.trim() !== "") } : known;
}

export function knownInVersion2(spec: TransformerSpec, known: Known, input: Known): Known {
  switch (spec.type) {
    case "counter":
    case "groupCounter":
      return numberKnown(".", 0, true);
    case "date":
      return afterDate(spec as SpecOf<"date">, known);
    case "default":
      return afterDefault(spec as SpecOf<"default">, known, input);
    case "assert":
      return afterAssert(spec as SpecOf<"assert">, known);
    case "lookup":
      return { ...known, origin: PLAIN_ORIGIN, isCell: true };
    case "upper":
    case "lower":
    case "substring":
    case "split":
    case "replace":
    case "regexp":
      return { ...known, ...cutFrom(input) };
    default:
      return known;
  }
}
