import { loosely } from "../base/names.js";
import { leanLacks, leanNeedsHeader } from "../faults/catalogue/command.js";
import { Opening } from "./opening.js";
import { isFilled } from "./shapes.js";

/** Takes the first row for the header. That is safe for a mapping that needs some columns, as any other row would lack them. */
export class FirstLineOpening extends Opening {
  protected findTable(): void {
    const { settings, expected } = this.request;
    const { header, skipLines, backslashEscapes, delimiter = ",", detects } = settings;
    if (skipLines || backslashEscapes) this.fail(leanLacks(skipLines ? "skipping lines" : "backslash escapes"));
    if (!header || expected.needed.length === 0) this.fail(leanLacks("finding a table by its shape"));
    const { quote, escape: escapeMark, comment, trim, excelText, collapseDelimiters } = settings;
    this.dialect = { delimiter, quote, escape: escapeMark, comment, trim, excelText, collapseDelimiters, keepsMarks: !detects };
  }

  /** Refuses what a search would read in another way. A sound header with other names is left to the error for missing columns. */
  protected override checkNames(names: readonly string[]): void {
    const { settings, expected } = this.request;
    const isPadded = settings.detects && !settings.trim && names.slice(1).some((name) => /^[ \t]/.test(name));
    if (isPadded) this.fail(leanLacks("spaces after delimiters"));
    if (names[0] === "_line") this.fail(leanLacks("a file of rejected rows"));
    const known = new Set(names.map(loosely));
    const isOneText = names.filter(isFilled).length < 2 || names.some((name) => /[;\t|]/.test(name));
    if (isOneText && !expected.needed.some((name) => known.has(loosely(name)))) this.fail(leanNeedsHeader(this.dialect!.delimiter));
  }
}
