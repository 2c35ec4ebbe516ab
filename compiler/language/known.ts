// How what is known of some values tells of another.

import type { Known, Origin } from "./values.js";

export const PLAIN_ORIGIN: Origin = { point: "." };

export const isPlainOrBlank = (text: string | null): boolean => /^(-?\d+(\.\d+)?)?$/.test(text ?? "");

/** What is known of a number that a transformer writes. */
export function numberKnown(point: string, decimals: Origin["decimals"], isFilled: boolean | undefined, thousands?: string): Known {
  return { type: { name: "number", point, thousands }, origin: { point, thousands, decimals }, isFilled };
}

/** Whether a column of numbers can hold the text as it is. */
export const isNumberText = (text: string, point: string): boolean => /^-?(0|[1-9]\d*)(\0\d+)?$/.test(text.replace(point, "\0"));

/** A number in text that is cut from a value is written as in the whole. */
export function cutFrom({ origin: { point, thousands, written } = {} }: Known): Known {
  return { origin: { point, thousands, written } };
}

export function constantKnown(value: string | null): Known {
  return {
    constant: value,
    literals: [value ?? ""],
    isFilled: Boolean(value?.trim()),
    origin: isPlainOrBlank(value) ? PLAIN_ORIGIN : undefined,
    ...(value !== null && { length: [...value].length }),
  };
}

/** A computed number stays one where it is only kept or chosen. `1.5` can be read beside `1,5`, as neither is grouped. */
export function eitherOrigin(results: readonly Known[]): Origin | undefined {
  const points = new Set(results.map(({ origin }) => (origin?.unless ? undefined : origin?.point)));
  if (points.size > 1) points.delete(".");
  const [point] = points;
  const decimals = results.map(({ origin }) => origin?.decimals).find((some) => some !== undefined);
  return points.size === 1 && point !== undefined ? { point, decimals } : undefined;
}

/** What the branches of a choice share. */
export function either(results: readonly Known[]): Known {
  return {
    literals: results.every(({ literals }) => literals) ? [...new Set(results.flatMap(({ literals }) => literals!))] : undefined,
    origin: eitherOrigin(results),
    isFilled: results.every(({ isFilled }) => isFilled),
  };
}

/** What is known of a value once it has passed a test for blanks. */
export function whenFilled({ literals, origin }: Known): Known {
  return { isFilled: true, literals: literals?.filter((text) => text.trim() !== ""), origin };
}
