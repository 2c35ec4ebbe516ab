import { knownEncoding, writableEncoding } from "../base/code-pages.js";
import { unknownEncoding, unknownOption, unwritableEncoding, wrongOptionValue } from "../faults/catalogue/options.js";
import { failure } from "../faults/error.js";
import type { OptionName } from "../faults/fault.js";
import type { InputOptions, LookupSource, OutputOptions } from "../public-types.js";
import { checkOption, parseSize } from "./kinds.js";
import { type Manners, OWN_MANNERS } from "./manners.js";
import { INPUT_OPTIONS, type OptionSpec, OUTPUT_OPTIONS } from "./table.js";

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
export type InputSettings = Settled<InputOptions, typeof INPUT_OPTIONS> & Manners;
export type OutputSettings = Settled<OutputOptions, typeof OUTPUT_OPTIONS>;

type Side = "input" | "output";

interface Marks {
  readonly delimiter: string | undefined;
  readonly quote: string;
  readonly escape: string | undefined;
}

const FOR_EXCEL: OutputOptions = { bom: true, newline: "crlf", escapeFormulas: true };

function merge<Settings>(side: Side, table: Record<string, OptionSpec>, layers: readonly (object | undefined)[]): Settings {
  const defaults = Object.entries(table).map(([key, spec]) => [key, spec.default] as const);
  const settings: Record<string, unknown> = {};
  for (const [key, value] of [...defaults, ...layers.flatMap((layer) => Object.entries(layer ?? {}))]) {
    if (!Object.hasOwn(table, key)) throw failure(unknownOption(side, key, Object.keys(table)));
    if (value === undefined) continue;
    const { kind } = table[key]!;
    checkOption(`${side}.${key}` as OptionName, kind, value);
    if (kind === "aliases" || kind === "labels") settings[key] = { ...(settings[key] as object), ...value };
    else settings[key] = kind === "size" ? parseSize(value) : value;
  }
  return settings as Settings;
}

/** Spells out `tab` and `none`, and refuses marks that could not be told apart. */
function withMarks<Settings extends Marks>(side: Side, settings: Settings): Settings {
  const delimiter = settings.delimiter === "tab" || settings.delimiter === "\\t" ? "\t" : settings.delimiter;
  const quote = settings.quote === "none" ? "" : settings.quote;
  if (/[\r\n]/.test(delimiter ?? "")) throw failure(wrongOptionValue(`${side}.delimiter`, "text without a line end", delimiter));
  if (quote === '"' && delimiter?.includes(quote))
    throw failure(wrongOptionValue(`${side}.delimiter`, "text without the quote", delimiter));
  for (const key of ["quote", "escape"] as const) {
    const mark = key === "quote" ? quote : settings.escape;
    if (mark && (!/^[^\r\n]$/u.test(mark) || delimiter?.includes(mark)))
      throw failure(wrongOptionValue(`${side}.${key}`, "one character that is no line end and is not in the delimiter", mark));
  }
  return { ...settings, delimiter, quote };
}

function standardName(encoding: string): string {
  const name = knownEncoding(encoding);
  if (name === undefined) throw failure(unknownEncoding(encoding));
  return name;
}

/** A caller's lookup table, whose keys and values need not be strings. */
export function tableEntries(source: Exclude<LookupSource, string | Uint8Array>): [key: string, value: string][] {
  return [...(source instanceof Map ? source : Object.entries(source))].map(([key, value]) => [String(key), String(value ?? "")]);
}

/** Later layers beat earlier ones. */
export function settleInput(...layers: (InputOptions | undefined)[]): InputSettings {
  const settings = withMarks("input", merge<InputSettings>("input", INPUT_OPTIONS, layers));
  return { ...settings, ...OWN_MANNERS, encoding: settings.encoding && standardName(settings.encoding) };
}

/** A rejects file is as csvmap wrote it, whatever the mapping expects of its inputs. Its first row may be the very one that had a cell too many. */
export function forRejectsFile(settings: InputSettings): InputSettings {
  return { ...settings, header: true, skipRows: 0, skipFooter: 0, stopAt: undefined, watchesTable: false, allowsSpareCells: false };
}

function mergeOutput(layers: readonly (OutputOptions | undefined)[]): OutputSettings {
  const settings = withMarks("output", merge<OutputSettings>("output", OUTPUT_OPTIONS, layers));
  if (settings.encoding === "utf-8") return settings;
  const encoding = writableEncoding(settings.encoding);
  if (encoding === undefined) throw failure(unwritableEncoding(settings.encoding));
  return { ...settings, encoding };
}

export function settleOutput(...layers: (OutputOptions | undefined)[]): OutputSettings {
  const plain = mergeOutput(layers);
  if (!plain.excel || plain.format !== "csv") return plain;
  // A layer's own keys beat what its `excel` stands for.
  const expanded = layers.flatMap((layer) => (layer?.excel ? [FOR_EXCEL, layer] : [layer]));
  return mergeOutput(expanded);
}
