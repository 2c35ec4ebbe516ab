// Writes the month and day names that `date` reads. Give it the folder of the unpacked npm package cldr-dates-full, version 48.2.0.
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { lineage, NAMES_FILE } from "../../compiler/dates/locales.js";
import { PACKAGE_ROOT } from "../../compiler/package-root.js";

type Names = Record<"format" | "stand-alone", Record<"wide" | "abbreviated", Record<string, string>>>;

const folder = process.argv[2]!;

function pack(names: Names, locale: string): string {
  const lists = [names.format, names["stand-alone"]].flatMap(({ wide, abbreviated }) => [wide, abbreviated]);
  const tidy = (name: string): string => name.normalize("NFC").toLocaleLowerCase(locale).replace(/\.$/, "").replace(/\s/g, " ");
  const spellings = Object.keys(names.format.wide).map((key) => new Set(lists.map((list) => tidy(list[key]!))));
  // A short name that two months share would be a guess.
  const isUsable = (name: string): boolean => !/[/|]/.test(name) && spellings.filter((some) => some.has(name)).length === 1;
  return spellings.map((some) => [...some].filter(isUsable).join("/")).join("|");
}

const lines = new Map<string, string>();
for (const locale of readdirSync(join(folder, "main")).sort()) {
  const file = JSON.parse(readFileSync(join(folder, "main", locale, "ca-gregorian.json"), "utf8"));
  const { months, days } = file.main[locale].dates.calendars.gregorian as Record<"months" | "days", Names>;
  const packed = JSON.stringify([pack(months, locale), pack(days, locale)]);
  const parent = lineage(locale.toLowerCase()).find((tag) => lines.has(tag));
  // A language without data of its own has M01 to M12.
  if (lines.get(parent ?? "") !== packed && !packed.includes("m01")) lines.set(locale.toLowerCase(), packed);
}
const target = join(PACKAGE_ROOT, NAMES_FILE);
writeFileSync(target, `{\n${[...lines].map(([tag, packed]) => `"${tag}": ${packed}`).join(",\n")}\n}\n`);
copyFileSync(join(folder, "LICENSE"), join(dirname(target), "LICENSE"));
