import { parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import { expect, test } from "vitest";
import { validUtf8Length } from "../runtime/base/utf8.js";
import { noRows } from "../runtime/contracts/rows.js";
import { rowTexts } from "../runtime/memory/text.js";
import { nodeHost } from "../runtime/node/system/host.js";
import { CSV_MAPPER_MANNERS } from "../runtime/options/manners.js";
import { settleInput } from "../runtime/options/settle.js";
import { readCsv } from "../runtime/read/full-reader.js";
import { PendingText } from "../runtime/read/pending-text.js";
import { Sniffer } from "../runtime/read/sniffer.js";
import { loadKernels } from "../runtime/simd/kernels.js";
import { utf8Kernels } from "../runtime/simd/sets.js";
import { webHost } from "../runtime/web/host.js";
import { namesFor, table, textOf } from "./support/arbitraries.js";
import { plainHost } from "./support/hosts.js";

/** All that a reader tells of some bytes, pushed in chunks of one size. */
function read(bytes, options, { simd = true, size = bytes.length || 1, needed = [] } = {}) {
  const host = simd ? nodeHost : plainHost;
  const heap = host.createHeap();
  const seen = { rows: [], lines: [], faults: [], warnings: [], counts: noRows() };
  const sink = {
    begin: ({ names }) => Object.assign(seen, { names }),
    row(row, line) {
      seen.rows.push(rowTexts(heap, row, seen.names.length));
      seen.lines.push(line);
    },
    malformed: (row, count, line, fault) => seen.faults.push([line, fault.code, rowTexts(heap, row, count)]),
    flush: () => heap.recycle(),
  };
  const warn = ({ cause, place }) => seen.warnings.push(`${place.line} ${cause}`);
  const context = { host, heap, sink, counts: seen.counts, warn, settings: settleInput(options) };
  const reader = readCsv({ ...context, text: new PendingText(heap), expected: { needed }, input: "in" });
  try {
    for (let at = 0; at < bytes.length; at += size) reader.push(bytes.subarray(at, at + size));
    reader.end();
  } catch (error) {
    if (error.name !== "CsvmapError") throw error;
    seen.error = `${error.code} ${error.message}`;
  }
  return { ...seen, warnings: seen.warnings.sort() };
}

test("the kernels load, so that the comparisons below mean something", () => {
  expect(loadKernels()).toBeDefined();
});

test("the UTF-8 kernel agrees with decoding", () => {
  const kernels = loadKernels();
  const edge = fc.constantFrom(
    0,
    0x41,
    0x7f,
    0x80,
    0x8f,
    0x90,
    0x9f,
    0xa0,
    0xbf,
    0xc0,
    0xc1,
    0xc2,
    0xdf,
    0xe0,
    0xed,
    0xef,
    0xf0,
    0xf4,
    0xf5,
  );
  const text = fc.oneof(fc.string({ maxLength: 70, size: "max" }), fc.string({ unit: "binary" })).map((some) => Buffer.from(some));
  const property = fc.property(text, fc.array(edge, { maxLength: 4 }), fc.oneof(text, fc.constant([])), (before, odd, after) => {
    const bytes = Uint8Array.from([...before, ...odd, ...after]);
    new Uint8Array(kernels.memory.buffer).fill(0, 0, 1000).set(bytes, 8);
    expect(utf8Kernels(kernels).isUtf8(8, bytes.length) === 1).toBe(validUtf8Length(bytes) === bytes.length);
    expect([webHost.validLength(bytes), webHost.isAscii(bytes)]).toEqual([validUtf8Length(bytes), plainHost.isAscii(bytes)]);
  });
  fc.assert(property, { numRuns: Number(process.env.RUNS ?? 5000) });
});

test("both scanners agree with csv-parse, at every chunk size", () => {
  const dialect = fc.record({
    delimiter: fc.constantFrom(",", ";", "\t", "|", "§"),
    quote: fc.constantFrom('"', "'"),
    record_delimiter: fc.constantFrom("\n", "\r\n", "\r"),
    quoted: fc.boolean(),
    eof: fc.boolean(),
  });
  const property = fc.property(table, dialect, (rows, style) => {
    const { delimiter, quote } = style;
    const text = stringify([namesFor(rows), ...rows], { ...style, escape: quote, quoted_match: /[\r\n]/, quoted_empty: true });
    const expected = parse(text, { delimiter, quote, escape: quote, record_delimiter: style.record_delimiter }).slice(1);
    const bytes = Buffer.from(text);
    const options = { delimiter, quote, emptyRows: "keep", skipLines: 0, encoding: "utf-8" };
    const plain = read(bytes, options, { simd: false });
    expect(plain.rows).toEqual(expected);
    for (let size = 1; size <= Math.min(bytes.length, 130); size++) expect(read(bytes, options, { size })).toEqual(plain);
  });
  fc.assert(property, { numRuns: Number(process.env.RUNS ?? 40) });
});

test("the SIMD scanner equals the scalar one on malformed text", () => {
  const soup = textOf([",", ",", "\n", "\r", "\r\n", '"', '""', '","', "a", "bc", " ", "#", "\\", "x".repeat(29)], 120);
  const options = fc.record(
    {
      comment: fc.constant("#"),
      relaxQuotes: fc.boolean(),
      emptyRows: fc.constant("keep"),
      quote: fc.constant("none"),
      maxRecordSize: fc.integer({ min: 4, max: 90 }),
    },
    { requiredKeys: [] },
  );
  const property = fc.property(soup, options, fc.integer({ min: 1, max: 200 }), (text, chosen, size) => {
    const bytes = Buffer.from(`a,b,c\n${text}`);
    expect(read(bytes, chosen, { size })).toEqual(read(bytes, chosen, { simd: false }));
  });
  fc.assert(property, { numRuns: Number(process.env.RUNS ?? 2000) });
});

test("the SIMD scanner equals the scalar one with padding, an escape or a long delimiter", () => {
  const dialect = fc.record(
    {
      delimiter: fc.constantFrom(",", "\t", " ", "||", "|~|", " | ", ", ", "§", "<--------"),
      trim: fc.boolean(),
      escape: fc.constant("\\"),
    },
    { requiredKeys: ["delimiter"] },
  );
  const cell = fc.oneof(
    textOf([" ", "\t", "a", "|", "\\", "\xa9", " ".repeat(31)], 4),
    fc
      .tuple(
        fc.constantFrom("", "", " ", " ".repeat(40)),
        textOf(['""', '\\"', "\\\\", "\\n", "\n", "||", ",", " ", "x".repeat(13)], 6),
        fc.constantFrom("", "", "", " \t", " x", '"'),
      )
      .map(([before, inner, after]) => `${before}"${inner}"${after}`),
  );
  const rows = fc.array(fc.tuple(fc.array(cell, { minLength: 2, maxLength: 4 }), fc.constantFrom("\n", "\r\n", "\r")), {
    maxLength: 12,
  });
  const property = fc.property(dialect, rows, fc.boolean(), fc.integer({ min: 1, max: 400 }), (chosen, lines, isPadded, size) => {
    const header = ["a", "b", "c"].join(chosen.delimiter + (isPadded ? " " : ""));
    const bytes = Buffer.from(`${header}\n${lines.map(([cells, end]) => cells.join(chosen.delimiter) + end).join("")}`);
    expect(read(bytes, chosen, { size })).toEqual(read(bytes, chosen, { simd: false }));
  });
  fc.assert(property, { numRuns: Number(process.env.RUNS ?? 3000) });
});

test("an obvious header is the one that the full search finds", () => {
  const line = textOf(["a", "b", "A", ",", ",", ";", "\t", " ", '"', "\ufeff", "#"], 6);
  const options = fc.record(
    { delimiter: fc.constantFrom(",", " "), escape: fc.constant(";"), excelText: fc.boolean() },
    { requiredKeys: [] },
  );
  const property = fc.property(
    fc.oneof(
      line,
      line.map((rest) => `a,b${rest}`),
    ),
    line,
    options,
    fc.subarray(["a", "b"]),
    fc.boolean(),
    (first, second, chosen, needed, isCompat) => {
      const heap = plainHost.createHeap();
      const text = heap.constant(`${first}\n${second}\n`);
      const [start, end] = heap.words.subarray(text, text + 2);
      const settings = { ...settleInput(chosen), ...(isCompat && CSV_MAPPER_MANNERS) };
      const find = (takesShortcut) => {
        const stretch = { start, end, isFinal: true, isCut: false, needsMore: false };
        const found = new Sniffer({ heap, stretch, settings, expected: { needed } }).find(takesShortcut);
        return [found.offset, found.dialect, Boolean(found.hasTitles), found.rival];
      };
      expect(find(true)).toEqual(find(false));
    },
  );
  fc.assert(property, { numRuns: Number(process.env.RUNS ?? 3000) });
});

test("arbitrary bytes give rows or a coded error, the same for every chunk size and host", () => {
  const pieces = [
    "a",
    "b",
    ",",
    ";",
    "\t",
    "\n",
    "\r",
    '"',
    " ",
    "\0",
    "\x1a",
    "\xe9",
    "\xc3\xa9",
    "\xe2\x82",
    "\xff\xfe",
    "\xef\xbb\xbf",
    "sep=;\n",
    "\x81",
    "\xe2\x82\xac",
    "\xb3",
  ];
  const bytes = fc.oneof(
    fc.uint8Array({ maxLength: 200 }),
    textOf(pieces, 60).map((text) => Buffer.from(text, "latin1")),
  );
  const options = fc.record(
    { header: fc.boolean(), trim: fc.boolean(), escape: fc.constant("\\"), skipLines: fc.nat(2), maxRows: fc.nat(3) },
    { requiredKeys: [] },
  );
  const property = fc.property(
    bytes,
    options,
    fc.subarray(["a", "b"]),
    fc.integer({ min: 1, max: 9 }),
    (input, chosen, needed, size) => {
      const whole = read(input, chosen, { simd: false, needed });
      expect(read(input, chosen, { size, needed })).toEqual(whole);
      expect(whole.counts.read).toBe(whole.rows.length + whole.faults.length + whole.counts.skipped);
    },
  );
  fc.assert(property, { numRuns: Number(process.env.RUNS ?? 2000) });
});

test("rows far wider and longer than a batch are read whole", () => {
  const rows = [
    Array.from({ length: 40_000 }, (_, position) => `c${position}`),
    Array(40_000).fill("1"),
    Array(40_000).fill('"\n'),
  ];
  rows[1][7] = "long ".repeat(400_000);
  const { rows: found, lines } = read(Buffer.from(stringify(rows)), {}, { size: 50_000 });
  expect(found).toEqual(rows.slice(1));
  expect(lines).toEqual([2, 3]);
});
