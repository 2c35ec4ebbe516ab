import { badOption, show } from "./errors.js";
import type { InputOptions, OutputOptions } from "./public-types.js";
import { didYouMean } from "./suggest.js";

const LARGEST_RECORD = 2 ** 28;

export type OptionKind = "text" | "switch" | "count" | "integer" | "size" | "names" | readonly string[];

export interface OptionSpec {
  readonly kind: OptionKind;
  readonly default?: string | number | boolean;
}

// These two tables drive the mapping's keys, the flags, the API and the reference page.
export const INPUT_OPTIONS = {
  encoding: { kind: "text" },
  delimiter: { kind: "text" },
  quote: { kind: "text", default: '"' },
  escape: { kind: "text" },
  relaxQuotes: { kind: "switch", default: false },
  comment: { kind: "text" },
  trim: { kind: "switch", default: false },
  header: { kind: "switch", default: true },
  columns: { kind: "names" },
  skipLines: { kind: "count" },
  skipRows: { kind: "count", default: 0 },
  maxRows: { kind: "count" },
  emptyRows: { kind: ["skip", "keep"], default: "skip" },
  shortRows: { kind: ["pad", "error"], default: "pad" },
  longRows: { kind: ["error", "truncate"], default: "error" },
  maxRecordSize: { kind: "size", default: "16 MiB" },
} as const satisfies Record<keyof InputOptions, OptionSpec>;

export const OUTPUT_OPTIONS = {
  format: { kind: ["csv", "ndjson", "json"], default: "csv" },
  delimiter: { kind: "text", default: "," },
  quote: { kind: "text", default: '"' },
  escape: { kind: "text" },
  quoting: { kind: ["minimal", "all"], default: "minimal" },
  newline: { kind: ["lf", "crlf"], default: "lf" },
  finalNewline: { kind: "switch", default: true },
  header: { kind: "switch", default: true },
  encoding: { kind: ["utf-8", "utf-16le", "windows-1252"], default: "utf-8" },
  bom: { kind: "switch", default: false },
  escapeFormulas: { kind: "switch", default: false },
  excel: { kind: "switch", default: false },
} as const satisfies Record<keyof OutputOptions, OptionSpec>;

type Settled<Options, Table> = {
  readonly [Key in keyof Required<Options>]: Key extends keyof Table
    ? Table[Key] extends { kind: "size" }
      ? number
      : Table[Key] extends { default: unknown }
        ? NonNullable<Options[Key]>
        : Options[Key]
    : never;
};

/** Checked options with their defaults filled in. An empty `quote` means none. */
export type InputSettings = Settled<InputOptions, typeof INPUT_OPTIONS>;
export type OutputSettings = Settled<OutputOptions, typeof OUTPUT_OPTIONS>;

const parseSize = (value: unknown): number => {
  const [, amount, unit = "b"] = /^(\d+) ?(?:([kmg])i?)?b?$/.exec(`${value}`.toLowerCase()) ?? [];
  return Number(amount) * 1024 ** "bkmg".indexOf(unit);
};

export const checkOption = (name: string, kind: OptionKind, value: unknown): unknown => {
  const size = kind === "size" && parseSize(value);
  const [holds, form] =
    kind === "text"
      ? [typeof value === "string" && value, "some text"]
      : kind === "switch"
        ? [typeof value === "boolean", "true or false"]
        : kind === "count"
          ? [Number.isSafeInteger(value) && (value as number) >= 0, "a whole number from 0"]
          : kind === "integer"
            ? [Number.isSafeInteger(value), "a whole number"]
            : kind === "size"
              ? [size && size <= LARGEST_RECORD, "a size up to 256 MiB"]
              : kind === "names"
                ? [Array.isArray(value) && value.length && value.every((name) => typeof name === "string"), "a list of names"]
                : [kind.includes(value as string), kind.join(" or ")];
  if (!holds) throw badOption(`${name} must be ${form}, not ${show(String(value))}`);
  return size || value;
};

const settle = <Settings>(side: string, table: Record<string, OptionSpec>, layers: readonly (object | undefined)[]): Settings => {
  const settings: Record<string, unknown> = {};
  const set = (key: string, value: unknown): void => {
    if (!Object.hasOwn(table, key))
      throw badOption(`there is no ${side} option ${show(key)}; ${didYouMean(key, Object.keys(table)) ?? "see the docs"}`);
    if (value !== undefined) settings[key] = checkOption(`${side} option ${key}`, table[key]!.kind, value);
  };
  for (const [key, spec] of Object.entries(table)) set(key, spec.default);
  for (const layer of layers) for (const [key, value] of Object.entries(layer ?? {})) set(key, value);
  const marks = settings as { delimiter?: string; quote: string; escape?: string };
  if (marks.delimiter === "tab" || marks.delimiter === "\\t") marks.delimiter = "\t";
  if (marks.quote === "none") marks.quote = "";
  const { delimiter = "", quote, escape: escapeMark = "" } = marks;
  if (
    /[\r\n]/.test(delimiter + quote + escapeMark) ||
    [quote, escapeMark].some((mark) => [...mark].length > 1 || (mark && delimiter.includes(mark)))
  )
    throw badOption(
      `the ${side} quote and escape must each be one character that is not in the delimiter, and none can be a line end`,
    );
  return settings as Settings;
};

/** Later layers beat earlier ones. */
export const settleInput = (...layers: (InputOptions | undefined)[]): InputSettings => {
  const settings = settle<InputSettings>("input", INPUT_OPTIONS, layers);
  const { encoding } = settings;
  try {
    return { ...settings, encoding: encoding && new TextDecoder(encoding).encoding };
  } catch {
    throw badOption(`the encoding ${show(encoding!)} is not known here; use a label such as windows-1252`);
  }
};

export const settleOutput = (...layers: (OutputOptions | undefined)[]): OutputSettings => {
  const plain = settle<OutputSettings>("output", OUTPUT_OPTIONS, layers);
  if (!plain.excel || plain.format !== "csv") return plain;
  return settle(
    "output",
    OUTPUT_OPTIONS,
    layers.flatMap((layer) => (layer?.excel ? [{ bom: true, newline: "crlf", escapeFormulas: true }, layer] : layer)),
  );
};
