import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PACKAGE_ROOT } from "../package-root.js";

/** Others' data, which code holds if it has the runtime's module for that. Both esbuild and the linker name modules in comments. */
const BORROWED = [
  {
    module: /^ *\/\/ .*\bvalues\/letters\.built\.ts/m,
    title: "Spellings of letters from AnyAscii | ISC License",
    licence: "runtime/values/letters.LICENSE",
  },
  {
    module: /^ *\/\/ .*\bvalues\/local-names\.ts/m,
    title: "Names of months and days from Unicode's CLDR | Unicode License v3",
    licence: "compiler/dates/cldr/LICENSE",
  },
];

const read = (path: string): string => readFileSync(join(PACKAGE_ROOT, path), "utf8");

/** Minifiers keep the first line. */
function notice(title: string, licence: string): string {
  const lines = read(licence).replaceAll("\u00a9", "(c)").trim().split(/\r?\n/);
  const copyright = lines.findIndex((line) => line.startsWith("Copyright"));
  const terms = lines.slice(copyright + 1).filter((line) => line !== "");
  return [`/*! ${title} | ${lines[copyright]} */`, ...terms.map((line) => `// ${line}`)].join("\n");
}

/** The comments that go with a copy of the runtime: csvmap's version, which stands nowhere else, and the licences. */
export function noticesFor(code: string): string {
  const { version } = JSON.parse(read("package.json"));
  const borrowed = BORROWED.filter(({ module }) => module.test(code)).map(({ title, licence }) => notice(title, licence));
  return [notice(`csvmap ${version} | MIT License`, "LICENSE"), ...borrowed].join("\n");
}
