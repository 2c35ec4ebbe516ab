import { beforeAll, expect, test } from "vitest";
import { build, collect, copy, thrown, withoutSimd } from "./support/project.js";

let mapper;
let plain;
beforeAll(async () => {
  mapper = await build([copy()]);
  plain = withoutSimd(mapper);
});

const written = async ({ mapStream }, text, output, more = {}) =>
  Buffer.concat(await collect(mapStream(text, { output, ...more })));

/** A row for each character from U+00A0 that has one code unit. */
const EVERY_CHARACTER = Array.from({ length: 0x10000 - 0xa0 }, (_, index) => `x${String.fromCharCode(0xa0 + index)}`).filter(
  (cell) => cell.isWellFormed(),
);

test.each([
  ["windows-1251", 126],
  ["iso-8859-2", 96],
  ["iso-8859-1", 96],
  ["koi8-r", 128],
  ["cp437", 128],
  ["macintosh", 128],
  ["shift_jis", 9000],
  ["gbk", 23_900],
])("what is written in %s reads back the same, and all else is rejected", async (encoding, least) => {
  const text = `a\n${EVERY_CHARACTER.join("\n")}\n`;
  const rejected = new Set();
  const bytes = await written(mapper, text, { encoding }, { onReject: ({ cells }) => rejected.add(cells[0]) });
  const kept = EVERY_CHARACTER.filter((cell) => !rejected.has(cell));
  const keptText = `a\n${kept.join("\n")}\n`;
  expect(kept.length).toBeGreaterThanOrEqual(least);
  expect(mapper.mapText(bytes, { input: { encoding } })).toBe(keptText);
  expect(bytes.equals(await written(plain, keptText, { encoding }))).toBe(true);
});

test.each([
  ["shift_jis", "東京ｱ", "938c8b9eb1"],
  ["cp932", "≒Ⅰⅰ￢髙", "81e08754fa4081cafbfc"],
  ["gbk", "€\u3000中", "80a1a1d6d0"],
  ["cp850", "ü░", "81b0"],
  ["macroman", "ﬁé", "de8e"],
  ["Latin1", "é", "e9"],
  ["ascii", "\x1a\x7f", "1a7f"],
])("%s writes %s as %s, with no byte order mark", async (encoding, cell, hex) => {
  const bytes = await written(mapper, `a\nx${cell}x\n`, { encoding, header: false, bom: true });
  expect(bytes.toString("hex")).toBe(`78${hex}780a`);
});

test.each([
  ["shift_jis", "¥"],
  ["shift_jis", "−"],
  ["gbk", "😀"],
  ["windows-1253", "\ufffd"],
  ["iso-8859-1", "€"],
  ["iso-8859-9", "€"],
  ["us-ascii", "é"],
])("%s lacks %s", (encoding, character) => {
  const { code, line, message } = thrown(() => mapper.mapText(`a\nx\n${character}\n`, { output: { encoding } }));
  expect([code, line]).toEqual(["unwritable-value", 3]);
  expect(message).toContain(`${encoding} has no "${character}"`);
});

test.each(["big5", "gb2312", "utf-16be", "utf-8-sig", "morse"])("%s cannot be written", (encoding) => {
  const { code, message } = thrown(() => mapper.mapText("a\n", { output: { encoding } }));
  expect([code, message]).toEqual(["bad-option", expect.stringContaining("output.encoding must be utf-8, ")]);
});
