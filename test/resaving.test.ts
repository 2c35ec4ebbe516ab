import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import * as bank from "../generated/bank.js";
import * as shop from "../generated/shop.js";
import { ROOT } from "./support/project.js";

/** Ways in which spreadsheets and other programs save a table again. */
const SAVINGS = [",", ";", "\t", "|"].flatMap((delimiter) =>
  ["\n", "\r\n", "\r"].flatMap((newline) => [false, true].map((quoted) => ({ delimiter, record_delimiter: newline, quoted }))),
);
const ENCODINGS = ["utf8", "utf8 marked", "utf16le marked", "utf16be marked", "utf16le", "cp1252", "macintosh", "cp850"];

describe.each([
  ["bank/export.csv", bank, ";"],
  ["shop/supplier.csv", shop, ","],
])("%s", (name, mapper, delimiter) => {
  const original = readFileSync(join(ROOT, "examples", name), "utf8");
  const rows = parse(original, { delimiter, relax_column_count: true });
  const padded = rows.map((row) => rows.at(-1).map((_, position) => row[position] ?? ""));
  const expected = mapper.mapText(original);

  test.each(ENCODINGS)("saved as %s is read right, or not in silence", (label) => {
    const [encoding, marked] = label.split(" ");
    for (const saving of SAVINGS) {
      for (const table of [rows, padded, padded.map((row) => [...row, ""])]) {
        const bytes = iconv.encode(stringify(table, saving), encoding, { addBOM: Boolean(marked) });
        const said = [];
        let out;
        try {
          out = mapper.mapText(bytes, { onWarning: ({ level, code }) => level === "warning" && said.push(code) });
        } catch ({ code }) {
          said.push(code);
        }
        // These two lack the euro sign, and only the header's own names can tell them from Windows-1252.
        if (out !== expected && /macintosh|cp850/.test(encoding)) expect(said.join()).toMatch(/encoding|bad-number/);
        else expect([out, said.filter((code) => code !== "doubtful-encoding")]).toEqual([expected, []]);
      }
    }
  });
});
