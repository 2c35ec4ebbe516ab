import fc from "fast-check";
import { expect, test } from "vitest";
import { textOf } from "./support/arbitraries.js";
import { build, from, use } from "./support/project.js";

/** A leading space, which dates and numbers may have, keeps a cell from the shortcut. */
async function holdEqual(type, keys, cell) {
  const mapper = await build([from("a", "z", use(type, keys))]);
  expect(mapper.read("mapper.cjs")).toMatch(/zShortcut\(|respellNumber\(heap/);
  const outcome = (text) => {
    try {
      return mapper.mapText(`a\tb\n${text}\tx\n`);
    } catch ({ code }) {
      return code;
    }
  };
  const filled = cell.filter((text) => text.trim() !== "");
  const property = fc.property(filled, (text) => {
    expect(outcome(text)).toBe(outcome(` ${text}`));
  });
  fc.assert(property, { numRuns: Number(process.env.RUNS ?? 1500) });
}

const FIELDS = {
  y: fc.constantFrom("0000", "0001", "1900", "2000", "2024", "2025", "9999", "20x4", "202"),
  M: fc.constantFrom("00", "01", "02", "02", "04", "12", "13", "2", "1:"),
  d: fc.constantFrom("00", "01", "28", "29", "30", "31", "32", "7"),
  H: fc.constantFrom("00", "23", "24"),
  m: fc.constantFrom("00", "59", "60"),
  s: fc.constantFrom("00", "59", "60"),
};

test.each([
  ["d.M.yyyy", undefined],
  ["yyyyMMdd", "MM/yyyy"],
  ["M/d/yyyy H:mm:ss", "yyyy-MM-dd'T'HH:mm"],
  ["yyyy'年'M'月'd", "'am 'dd.MM.yyyy'!'"],
])("the shortcut from %s to %s converts as the general reader does", async (pattern, to) => {
  const pieces = pattern.replaceAll("'", "").match(/([a-z])\1*|./gi);
  const cell = fc.tuple(...pieces.map((piece) => FIELDS[piece[0]] ?? fc.constantFrom(piece, piece, piece, piece, "-")));
  await holdEqual(
    "date",
    { from: pattern, to },
    cell.map((parts) => parts.join("")),
  );
});

test.each([[{}], [{ scale: 0 }], [{ decimal: ",", thousands: ".", scale: 2 }], [{ thousands: " ", outDecimal: "," }]])(
  "the shortcut for number with %j converts as the general reader does",
  async (keys) => {
    const cell = textOf(["-", "+", "0", "1", "12", "345", "000", ".", ",", " ", ".50", ",50", ".678", "e", "9".repeat(20)], 5);
    await holdEqual("number", keys, cell);
  },
);
