import { wrongOptionValue } from "../faults/catalogue/options.js";
import { failure } from "../faults/error.js";
import type { OptionName } from "../faults/fault.js";
import type { OptionKind } from "./table.js";

const LARGEST_SIZE = 256 * 2 ** 20;

/** Bytes, from a number or from text such as `64 MiB`. NaN if it is neither. */
export function parseSize(value: unknown): number {
  const [, amount, unit = "b"] = /^(\d+) ?(?:([kmg])i?)?b?$/.exec(String(value).toLowerCase()) ?? [];
  return Number(amount) * 1024 ** "bkmg".indexOf(unit);
}

interface Form {
  readonly wanted: string;
  holds(value: unknown): boolean;
}

const isText = (value: unknown): boolean => typeof value === "string";
const isNames = (value: unknown): boolean => Array.isArray(value) && value.length > 0 && value.every(isText);
const isFromOne = (value: unknown): boolean => Number.isSafeInteger(value) && Number(value) >= 1;

function isPattern(value: unknown): boolean {
  try {
    return typeof value === "string" && value !== "" && new RegExp(value) instanceof RegExp;
  } catch (error) {
    if (error instanceof SyntaxError) return false;
    throw error;
  }
}

function isAlias(value: unknown): boolean {
  if (value === null || isText(value) || isNames(value)) return true;
  const { name, occurrence, position } = Object(value);
  return name === undefined
    ? isFromOne(position) && occurrence === undefined
    : isText(name) && isFromOne(occurrence ?? 1) && position === undefined;
}

function isMapOf(value: unknown, holds: (item: unknown) => boolean): boolean {
  return typeof value === "object" && value !== null && !(Symbol.iterator in value) && Object.values(value).every(holds);
}

const FORMS: Record<Extract<OptionKind, string>, Form> = {
  text: { wanted: "some text", holds: (value) => typeof value === "string" && value !== "" },
  sheet: { wanted: "a name, or a number from 1", holds: (value) => (isText(value) && value !== "") || isFromOne(value) },
  pattern: { wanted: "a regular expression", holds: isPattern },
  switch: { wanted: "true or false", holds: (value) => typeof value === "boolean" },
  count: { wanted: "a whole number from 0", holds: (value) => Number.isSafeInteger(value) && Number(value) >= 0 },
  level: { wanted: "a whole number from 1 to 9", holds: (value) => isFromOne(value) && Number(value) <= 9 },
  integer: { wanted: "a whole number", holds: (value) => Number.isSafeInteger(value) },
  size: { wanted: "a size up to 256 MiB", holds: (value) => parseSize(value) > 0 && parseSize(value) <= LARGEST_SIZE },
  names: { wanted: "a list of names", holds: isNames },
  aliases: {
    wanted: "a map from each alias to a name, a list of names, { name, occurrence } or { position }",
    holds: (value) => isMapOf(value, isAlias),
  },
  labels: { wanted: "a map from columns to texts", holds: (value) => isMapOf(value, isText) },
};

export function formOf(kind: OptionKind): Form {
  return typeof kind === "string" ? FORMS[kind] : { wanted: kind.join(" or "), holds: (value) => kind.includes(value as string) };
}

export function checkOption(option: OptionName, kind: OptionKind, value: unknown): void {
  const { wanted, holds } = formOf(kind);
  if (!holds(value)) throw failure(wrongOptionValue(option, wanted, value));
}
