import { foldCase } from "../../runtime/base/names.js";
import { didYouMean } from "../../runtime/base/suggest.js";
import { fixedOffset } from "../../runtime/values/zone.js";

/** `Intl` takes other abbreviations too, and not as people mean them: BST is in Bangladesh. */
const NAMES_OF_THREE_LETTERS = ["CET", "EET", "EST", "HST", "MET", "MST", "PRC", "ROC", "ROK", "UCT", "WET"];

export function isZone(name: string): boolean {
  if (fixedOffset(name) !== undefined) return true;
  if (/^[a-z]{3}$/i.test(name) && !NAMES_OF_THREE_LETTERS.includes(name.toUpperCase())) return false;
  try {
    return Boolean(new Intl.DateTimeFormat("en-US", { timeZone: name }));
  } catch (error) {
    if (error instanceof RangeError) return false;
    throw error;
  }
}

export function isUtc(name: string): boolean {
  return fixedOffset(name) === 0 || /^(Etc\/)?(UTC|UCT|GMT|Universal|Zulu)$/i.test(name);
}

export function zoneHint(name: string): string {
  const names = Intl.supportedValuesOf("timeZone");
  const city = names.find((some) => foldCase(some).endsWith(`/${foldCase(name.replaceAll(" ", "_"))}`));
  return didYouMean(city ?? name, names) ?? "give an IANA name such as Europe/London, or an offset such as +01:00";
}
