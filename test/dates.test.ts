import { format, isValid, parse } from "date-fns";
import fc from "fast-check";
import { afterAll, expect, test, vi } from "vitest";
import { build, collect, from, use } from "./support/project.js";

// date-fns works in local time, which must have no gaps for it to be a reference.
vi.stubEnv("TZ", "UTC");
afterAll(() => vi.unstubAllEnvs());

const PATTERNS = [
  "d.M.yyyy",
  "MM/dd/yyyy",
  "yyyyMMdd",
  "d MMM yyyy HH:mm",
  "EEEE, MMMM d, yyyy h:mm:ss a",
  "yyyy-MM-dd'T'HH:mm:ss.SSS",
  "EEE dd 'o''clock' M yyyy",
  "yyyy年M月d日",
];

async function results(transformer, values) {
  const mapper = await build([from("a", "z", use("date", transformer))]);
  const refused = new Set();
  const rows = await collect(
    mapper.mapRows(
      values.map((a) => ({ a })),
      { onReject: ({ line }) => refused.add(line - 1) },
    ),
  );
  return values.map((_, index) => (refused.has(index) ? "error" : rows.shift().z));
}

test.each(PATTERNS.map((pattern, index) => [pattern, PATTERNS[(index + 3) % PATTERNS.length]]))(
  "%s to %s agrees with date-fns",
  async (source, to) => {
    const dates = fc.sample(fc.date({ min: new Date("1000-01-01"), max: new Date("9999-12-31"), noInvalidDate: true }), 300);
    const values = dates.map((date) => format(date, source));
    expect(await results({ from: source, to }, values)).toEqual(
      values.map((value) => format(parse(value, source, new Date(0)), to)),
    );
  },
);

test("the same days exist as in date-fns", async () => {
  const values = fc
    .sample(fc.tuple(fc.integer({ min: 27, max: 32 }), fc.nat(13), fc.constantFrom(1900, 2000, 2023, 2024)), 400)
    .map((parts) => parts.join("."));
  const expected = values
    .map((value) => parse(value, "d.M.yyyy", new Date(0)))
    .map((date) => (isValid(date) ? format(date, "yyyy-MM-dd") : "error"));
  expect(await results({ from: "d.M.yyyy" }, values)).toEqual(expected);
});

test.each([
  [{ from: "d.M.yy" }, { "1.1.69": "1969-01-01", "1.1.68": "2068-01-01", "1.1.2024": "error" }],
  [
    { from: "d.M.yyyy" },
    { "1.2.24": "error", " 1.2.2024 ": "2024-02-01", "1.2.2024x": "error", "13/01/2024": "error", 20240102: "error" },
  ],
  [{ from: "d MMM yyyy" }, { "3 SEPT 2024": "2024-09-03", "3 september 2024": "2024-09-03", "3 Mai 2024": "error" }],
  [{ from: "EEE d.M.yyyy" }, { "Mon 4.3.2024": "2024-03-04", "Tue 4.3.2024": "error" }],
  [
    { from: "excel", to: "yyyy-MM-dd HH:mm" },
    {
      1: "1900-01-01 00:00",
      59: "1900-02-28 00:00",
      60: "error",
      61: "1900-03-01 00:00",
      45351.75: "2024-02-29 18:00",
      0: "error",
    },
  ],
  [
    { from: "excel", to: "HH:mm:ss" },
    { 0: "00:00:00", 0.75: "18:00:00", "0,5": "12:00:00", 0.999999: "00:00:00", 45351.25: "06:00:00" },
  ],
  [{ from: "excel" }, { 0.75: "error" }],
  [{ from: "excel", to: "EEE HH:mm" }, { 0.75: "error" }],
  ...["en-GB", "en-US", "es", "es-MX"].map((locale) => [
    { from: "d MMM yyyy", locale },
    { "1 Sep 2024": "2024-09-01", "1 Sept. 2024": "2024-09-01", "1 Se 2024": "error" },
  ]),
  ...["zh-TW", "zh_HK"].map((locale) => [
    { from: "yyyy年MMMd日 EEE", locale },
    { "2024年3月4日 週一": "2024-03-04", "2024年三月4日 周一": "2024-03-04" },
  ]),
  [
    { from: "d. MMMM yyyy", locale: "sr-ME" },
    { "1. avgust 2024": "2024-08-01", "1. август 2024": "2024-08-01" },
  ],
  [{ to: "excel" }, { "2024-02-29": "45351", "2024-02-29T18:00": "45351.75", "1900-02-28": "59", "1899-12-31": "error" }],
  [
    { to: "HH:mm XXX" },
    {
      "2024-01-01T23:30:00-05:30": "23:30 -05:30",
      "2024-01-01 23:30Z": "23:30 Z",
      "2024-01-01T23:30": "error",
      "2024-01-01T24:00Z": "error",
    },
  ],
  [
    { from: "h:mm a", to: "HH:mm" },
    { "12:05 am": "00:05", "12:05 PM": "12:05", "13:00 PM": "error" },
  ],
])("%j", async (transformer, pairs) => {
  expect(await results(transformer, Object.keys(pairs))).toEqual(Object.values(pairs));
});
