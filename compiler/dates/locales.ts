import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PACKAGE_ROOT } from "../package-root.js";

/** For each month from January, or each weekday from Sunday: its names in lower case, without a last dot. */
export interface DateNames {
  readonly months: readonly (readonly string[])[];
  readonly weekdays: readonly (readonly string[])[];
}

/** In the file, a bar stands between months or weekdays and a slash between their names. A locale that is like its parent is left out. */
export type PackedNames = Readonly<Record<string, readonly [months: string, weekdays: string]>>;

export const NAMES_FILE = "compiler/dates/cldr/names.json";

/** The tag itself, and then its parents: `de-AT`, `de`. */
export function lineage(tag: string): string[] {
  return tag.split("-").map((_, dropped, parts) => parts.slice(0, parts.length - dropped).join("-"));
}

/** The regions that write a language in another script than its usual one, or whose own names CLDR files under a script. */
const REGIONS_BY_SCRIPT: Readonly<Record<string, readonly string[]>> = {
  "az-cyrl": ["ru"],
  "kk-arab": ["af", "cn", "ir", "mn"],
  "pa-arab": ["pk"],
  "sd-deva": ["in"],
  "sr-cyrl": ["ba", "xk"],
  "sr-latn": ["me", "ro", "tr"],
  "uz-arab": ["af"],
  "uz-cyrl": ["cn"],
  "zh-hant": ["au", "bn", "gb", "gf", "hk", "id", "mo", "pa", "pf", "ph", "sr", "th", "tw", "us", "vn"],
};

const SEPTEMBER = 8;

/** `zh-tw` is `zh-hant-tw`. */
function withScript(tag: string): string {
  const [language, region = ""] = tag.split("-");
  const found = Object.entries(REGIONS_BY_SCRIPT).find(
    ([stem, regions]) => stem.startsWith(`${language}-`) && regions.includes(region),
  );
  return found ? `${found[0]}-${region}` : tag;
}

/** CLDR has changed between `Sep` and `Sept`, so files have either. */
function withBothSeptembers(names: readonly string[]): readonly string[] {
  return names.some((name) => name.startsWith("sept")) ? [...new Set([...names, "sep", "sept"])] : names;
}

/** Nothing if the language is not known. The names are pinned, so that a mapper is the same whichever Node compiles it. */
export function namesOfLocale(locale: string): DateNames | undefined {
  const known: PackedNames = JSON.parse(readFileSync(join(PACKAGE_ROOT, NAMES_FILE), "utf8"));
  const given = locale.replaceAll("_", "-").toLowerCase();
  // A region with a script of its own still reads the language's usual one.
  const tags = [withScript(given), given].flatMap((tag) => lineage(tag).find((some) => Object.hasOwn(known, some)) ?? []);
  if (tags.length === 0) return undefined;
  const [months = [], weekdays = []] = [0, 1].map((kind) => {
    const lists = tags.map((tag) => known[tag]![kind]!.split("|"));
    return lists[0]!.map((_, index) => [...new Set(lists.flatMap((list) => list[index]!.split("/")))].filter(Boolean));
  });
  return { months: months.map((names, index) => (index === SEPTEMBER ? withBothSeptembers(names) : names)), weekdays };
}
