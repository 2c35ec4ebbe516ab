import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { build } from "./support/project.js";
import { FIRST_SHEET, formatted, partsOf, raw, zipOf } from "./support/workbook.js";

const ROWS = Array.from({ length: 12 }, (_, index) => [
  `name &amp; ${index}`,
  index + 0.5,
  formatted(14, 45000 + index),
  raw(' t="inlineStr"', "<is><t>é</t></is>"),
]);
const PARTS = partsOf({ One: [["a", "b", "c", "d"], ...ROWS] });
const MAPPING = "columns: { a: a, b: b, c: c, d: d }";

/** Each way in which a workbook is unpacked. */
const ways = {};
let whole;
beforeAll(async () => {
  const [node, web] = await Promise.all(["node", "web"].map((target) => build(MAPPING, {}, { target, workbooks: true })));
  ways["at once"] = async (bytes) => node.mapText(bytes);
  ways["in steps"] = (bytes) => new Response(node.mapStream(bytes)).text();
  ways["on the web"] = (bytes) => new Response(web.mapStream(new Blob([bytes]))).text();
  whole = node.mapText(zipOf(PARTS));
});

const WAYS = ["at once", "in steps", "on the web"];
const outcomeOf = (way, bytes) =>
  ways[way](bytes).then(
    (text) => ({ text }),
    (error) => {
      if (error.name !== "CsvmapError") throw error;
      return { code: error.code, message: error.message };
    },
  );

test.each(WAYS)("stored files, zip64, UTF-16, prefixes and rows without numbers are read %s", async (way) => {
  const withSheet = (change) => zipOf({ ...PARTS, [FIRST_SHEET]: change(PARTS[FIRST_SHEET]) });
  const books = [
    zipOf(PARTS, { isStored: true }),
    zipOf(PARTS, { isLong: true }),
    zipOf(Object.fromEntries(Object.entries(PARTS).map(([path, xml]) => [path.toUpperCase().replaceAll("/", "\\"), xml]))),
    withSheet((xml) => Buffer.from(`\ufeff${xml}`, "utf16le")),
    withSheet((xml) => `\ufeff${xml.replace(/<(\/?)(?=\w)/g, "\n<$1x:").replace(/\n(<\/x:[vt]>)/g, "$1")}`),
    withSheet((xml) => xml.replace(/ r="\w+"/g, "")),
  ];
  for (const book of books) expect(await outcomeOf(way, book)).toEqual({ text: whole });
  expect(whole.split("\n")[12]).toBe("name & 11,11.5,2023-03-26,é");
});

test.each(WAYS)("a sheet of many pieces is read %s, wherever they end", async (way) => {
  const rows = Array.from({ length: 9000 }, (_, index) => [
    `é${"x".repeat(index % 97)}`,
    index,
    raw(' t="str"', "<v>&lt;</v>"),
    "d",
  ]);
  const wanted = rows.map(([text, index]) => `${text},${index},<,d\n`).join("");
  expect(await ways[way](zipOf(partsOf({ One: [["a", "b", "c", "d"], ...rows] }), { isStored: way === "in steps" }))).toBe(
    `a,b,c,d\n${wanted}`,
  );
});

/** Waiting for the platform to unpack makes a run many times as slow. */
const runsFor = (way) => fc.readConfigureGlobal().numRuns * (way === "at once" ? 3 : 0.5);
const place = fc.noBias(fc.nat(1e6));
const spliced = (bytes, at, length, inserted) =>
  Buffer.concat([bytes.subarray(0, at), Buffer.from(inserted), bytes.subarray(at + length)]);

test.each(WAYS)("a damaged archive is refused or read whole, %s", (way) =>
  fc.assert(
    fc.asyncProperty(
      fc.constantFrom({}, { isStored: true }, { isLong: true }),
      place,
      fc.nat(4),
      fc.uint8Array({ maxLength: 4 }),
      fc.boolean(),
      async (options, at, length, bytes, keepsSize) => {
        const book = zipOf(PARTS, options);
        const { text = whole } = await outcomeOf(
          way,
          spliced(book, 4 + (at % (book.length - 4)), keepsSize ? bytes.length : length, bytes),
        );
        expect(text).toBe(whole);
      },
    ),
    { numRuns: runsFor(way) },
  ),
);

test.each(WAYS)("a cut archive, and one with a cut part, are refused %s", (way) =>
  fc.assert(
    fc.asyncProperty(fc.constantFrom(undefined, ...Object.keys(PARTS)), place, async (path, at) => {
      const book = zipOf(PARTS);
      const cut = path
        ? zipOf({ ...PARTS, [path]: PARTS[path].slice(0, at % PARTS[path].length) })
        : book.subarray(0, 4 + (at % (book.length - 4)));
      expect(await outcomeOf(way, cut)).toMatchObject({ code: "bad-workbook" });
    }),
    { numRuns: runsFor(way) },
  ),
);

test("XML with a changed byte gives an error or every row", () =>
  fc.assert(
    fc.asyncProperty(
      fc.constantFrom(FIRST_SHEET, ...Object.keys(PARTS)),
      place,
      fc.constantFrom("", ..."<>/&\"'=!?:x9 \0\xff"),
      async (path, at, byte) => {
        const xml = Buffer.from(PARTS[path]);
        const changed = spliced(xml, at % xml.length, 1, Buffer.from(byte, "latin1"));
        const { text = whole } = await outcomeOf("at once", zipOf({ ...PARTS, [path]: changed }));
        expect(text.split("\n")).toHaveLength(whole.split("\n").length);
      },
    ),
    { numRuns: 10 * fc.readConfigureGlobal().numRuns },
  ));

test.each(WAYS)("what unpacks past its stated size or past a limit is refused %s", async (way) => {
  const padded = { ...PARTS, [FIRST_SHEET]: PARTS[FIRST_SHEET].replace("<sheetData>", `${" ".repeat(1 << 22)}<sheetData>`) };
  expect(await outcomeOf(way, zipOf(padded, { claims: { [FIRST_SHEET]: 1000 } }))).toMatchObject({ code: "bad-workbook" });
  const { code, message } = await outcomeOf(way, zipOf(PARTS, { claims: { "xl/texts.xml": 2 ** 30 + 1 } }));
  expect([code, message]).toEqual([
    "workbook-too-large",
    expect.stringContaining("xl/texts.xml, when it is unpacked, is over 1 GiB"),
  ]);
});

test.each([
  ["a DOCTYPE", (xml) => xml.replace("<worksheet>", '<!DOCTYPE w [<!ENTITY a "b">]><worksheet>'), "has a broken tag"],
  ["rows out of order", (xml) => xml.replace('<row r="3">', '<row r="2">'), "has a row that is out of place"],
  [
    "a cell twice",
    (xml) => xml.replace('"B2"', '"A2"'),
    "line 2: the workbook is cut short or damaged: xl/sheets/1.xml has a cell that",
  ],
  ["a text that is not there", (xml) => xml.replace('t="s"><v>4<', 't="s"><v>99<'), "refers to a text that the workbook lacks"],
  ["bytes that are not UTF-8", (xml) => Buffer.from(xml, "latin1"), "has text that cannot be read"],
  ["tags without end", (xml) => xml.replace("<sheetData>", "<a>".repeat(1000)), "has a tag that is out of place"],
])("%s is named", async (_, change, words) => {
  expect((await outcomeOf("in steps", zipOf({ ...PARTS, [FIRST_SHEET]: change(PARTS[FIRST_SHEET]) }))).message).toContain(words);
});

function compoundFile(stream) {
  const bytes = Buffer.alloc(2048);
  bytes.write("d0cf11e0a1b11ae1", "hex");
  bytes.writeUInt16LE(9, 30);
  bytes.writeUInt32LE(1, 48);
  bytes.write(stream, 1024 + 128, "utf16le");
  return bytes;
}

test.each([
  ["an old workbook (.xls)", compoundFile("Workbook")],
  ["a workbook with a password", compoundFile("EncryptedPackage")],
  ["an old Office file", compoundFile("").subarray(0, 100)],
  ["an OpenDocument file (.ods)", zipOf({ "content.xml": "", "META-INF/manifest.xml": "" })],
  ["a binary workbook (.xlsb)", zipOf({ "_rels/.rels": PARTS["_rels/.rels"].replace(".xml", ".bin") })],
  ["an Office document, but no workbook", zipOf({ ...PARTS, "xl/workbook.xml": "<w:document/>" })],
  ["a zip archive, and no workbook", zipOf({ "prices.csv": "a,b\n" })],
])("%s is refused by name", async (kind, bytes) => {
  expect(await outcomeOf("in steps", bytes)).toEqual({ code: "not-csv", message: expect.stringContaining(`this is ${kind}`) });
});
