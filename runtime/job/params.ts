import { hasLoneSurrogate } from "../base/utf8.js";
import type { Param } from "../contracts/program.js";
import { missingParam, wrongParam } from "../faults/catalogue/options.js";
import { failure } from "../faults/error.js";
import type { Heap } from "../memory/heap.js";

function textOfParam(value: unknown): string | undefined {
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? undefined : value.toISOString();
  const isScalar = ["string", "number", "bigint", "boolean"].includes(typeof value);
  return isScalar && !hasLoneSurrogate(String(value)) ? String(value) : undefined;
}

/** Each parameter's value, as its type spells it. */
export function settleParams(params: readonly Param[], given: object, heap: Heap): Map<string, string> {
  const values = new Map<string, unknown>(Object.entries(given));
  const settle = ({ name, type, default: fallback, description }: Param): [string, string] => {
    const value = values.get(name) ?? fallback;
    if (value === undefined) throw failure(missingParam(name, type.wanted, description));
    const text = textOfParam(value);
    const spelled = text === undefined ? undefined : type.spell(text, heap);
    if (spelled === undefined) throw failure(wrongParam(name, type.wanted, text));
    return [name, spelled];
  };
  return new Map(params.map(settle));
}
