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

/** Nothing if the language is not known. The names are pinned, so that a mapper is the same whichever Node compiles it. */
export function namesOfLocale(locale: string): DateNames | undefined {
  const known: PackedNames = JSON.parse(readFileSync(join(PACKAGE_ROOT, NAMES_FILE), "utf8"));
  const tag = lineage(locale.replaceAll("_", "-").toLowerCase()).find((some) => Object.hasOwn(known, some));
  if (tag === undefined) return undefined;
  const [months = [], weekdays = []] = known[tag]!.map((packed) =>
    packed.split("|").map((names) => names.split("/").filter(Boolean)),
  );
  return { months, weekdays };
}
