import { CsvmapError, show } from "./errors.js";
import type { InputOptions, OutputOptions } from "./public-types.js";
import { didYouMean } from "./suggest.js";

export type OptionKind = "text" | "switch" | "count" | "size" | "names" | readonly string[];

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

const LARGEST_RECORD = 2 ** 28;

export function badOption(cause: string): CsvmapError {
  return new CsvmapError("bad-option", cause);
}

function parseSize(value: unknown): number | undefined {
  const [, amount, unit = ""] = /^(\d+) ?(?:([kmg])i?)?b?$/i.exec(String(value)) ?? [];
  const size = Number(amount) * 1024 ** (unit ? "kmg".indexOf(unit.toLowerCase()) + 1 : 0);
  return size > 0 && size <= LARGEST_RECORD ? size : undefined;
}

export function checkOption(name: string, kind: OptionKind, value: unknown): unknown {
  const need = (holds: boolean, form: string): void => {
    if (!holds) throw badOption(`${name} must be ${form}, not ${show(String(value))}`);
  };
  if (kind === "text") need(typeof value === "string" && value !== "", "some text");
  else if (kind === "switch") need(typeof value === "boolean", "true or false");
  else if (kind === "count") need(Number.isSafeInteger(value) && Number(value) >= 0, "a whole number from 0");
  else if (kind === "size") need(parseSize(value) !== undefined, "a size up to 256 MiB");
  else if (kind === "names")
    need(Array.isArray(value) && value.length > 0 && value.every((name) => typeof name === "string"), "a list of names");
  else need(kind.includes(value as string), kind.join(" or "));
  return kind === "size" ? parseSize(value) : value;
}

function settle<Settings>(side: string, table: Record<string, OptionSpec>, layers: readonly (object | undefined)[]): Settings {
  const given = layers.flatMap((layer) => Object.entries(layer ?? {}));
  const defaults = Object.entries(table).map(([key, spec]): [string, unknown] => [key, spec.default]);
  const settings: Record<string, unknown> = {};
  for (const [key, value] of [...defaults, ...given]) {
    if (!Object.hasOwn(table, key))
      throw badOption(
        `there is no ${side} option ${show(key)}; ${didYouMean(key, Object.keys(table)) ?? "see the option reference"}`,
      );
    if (value !== undefined) settings[key] = checkOption(`${side} option ${key}`, table[key]!.kind, value);
  }
  const marks = settings as { delimiter?: string; quote: string; escape?: string };
  if (marks.delimiter === "tab" || marks.delimiter === "\\t") marks.delimiter = "\t";
  if (marks.quote === "none") marks.quote = "";
  const { delimiter = "", quote, escape: escapeMark = "" } = marks;
  if ([...quote].length > 1 || [...escapeMark].length > 1)
    throw badOption(`the ${side} quote and escape must each be one character`);
  if (/[\r\n]/.test(delimiter + quote + escapeMark)) throw badOption(`the ${side} delimiter, quote and escape cannot be line ends`);
  if ([quote, escapeMark].some((mark) => mark && delimiter.includes(mark)))
    throw badOption(`the ${side} delimiter cannot hold the quote or the escape`);
  return settings as Settings;
}

/** Later layers beat earlier ones. */
export function settleInput(...layers: (InputOptions | undefined)[]): InputSettings {
  const settings = settle<InputSettings>("input", INPUT_OPTIONS, layers);
  if (settings.encoding === undefined) return settings;
  try {
    return { ...settings, encoding: new TextDecoder(settings.encoding).encoding };
  } catch {
    throw badOption(
      `the encoding ${show(settings.encoding)} is not known here; use a label such as utf-8, windows-1250 or shift_jis`,
    );
  }
}

export function settleOutput(...layers: (OutputOptions | undefined)[]): OutputSettings {
  const plain = settle<OutputSettings>("output", OUTPUT_OPTIONS, layers);
  if (!plain.excel || plain.format !== "csv") return plain;
  const preset: OutputOptions = { bom: true, newline: "crlf", escapeFormulas: true };
  return settle(
    "output",
    OUTPUT_OPTIONS,
    layers.flatMap((layer) => (layer?.excel ? [preset, layer] : [layer])),
  );
}
