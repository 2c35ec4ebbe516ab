import fc from "fast-check";
import { expect, test } from "vitest";
import { build, collect } from "./support/project.js";

const ZONES = [
  "Europe/Berlin",
  "America/New_York",
  "Australia/Lord_Howe",
  "Asia/Kathmandu",
  "America/Sao_Paulo",
  "Pacific/Apia",
  "UTC",
];
const CLOCK = "yyyy-MM-dd HH:mm:ss";
const formats = ZONES.map((timeZone) => new Intl.DateTimeFormat("sv-SE", { timeZone, dateStyle: "short", timeStyle: "medium" }));
const runs = Number(process.env.RUNS ?? 1500);

const QUARTER_HOUR = 900;
const nearChange = fc
  .tuple(
    fc.constantFrom("2025-03-30", "2025-10-26", "2025-03-09", "2025-11-02", "2025-04-05", "2025-10-04", "2018-11-04", "2011-12-30"),
    fc.integer({ min: -48, max: 120 }),
  )
  .map(([day, quarters]) => Date.parse(day) / 1000 + QUARTER_HOUR * quarters);
const instant = fc.oneof(fc.integer({ min: 0, max: 2_100_000_000 }), nearChange);

test("instants are shown as Intl shows them", async () => {
  const mapper = await build({
    columns: Object.fromEntries(ZONES.map((toZone) => [toZone, ["t", { date: { from: "epoch", toZone, to: CLOCK } }]])),
  });
  const instants = fc.sample(instant, runs);
  const rows = await collect(mapper.mapRows(instants.map((t) => ({ t }))));
  expect(rows.map(Object.values)).toEqual(instants.map((t) => formats.map((format) => format.format(1000 * t))));
});

test("a clock time is the first instant that Intl shows so, or an error if there is none", async () => {
  const mapper = await build(
    ZONES.map((zone) => ({
      type: "addColumn",
      fromCol: "t",
      toCol: "z",
      groups: [zone],
      valueTransformers: [{ date: { zone, to: "epoch" } }],
    })),
  );
  const clocks = fc.sample(nearChange, runs / 30);
  for (const [index, group] of ZONES.entries()) {
    for (const seconds of clocks) {
      const clock = formats.at(-1).format(1000 * seconds);
      const candidates = Array.from({ length: 113 }, (_, quarter) => seconds + QUARTER_HOUR * (quarter - 56));
      const first = candidates.find((t) => formats[index].format(1000 * t) === clock);
      expect(mapper.mapText(`t\n${clock}\n`, { group, onReject() {} }), `${clock} in ${group}`).toBe(
        first ? `z\n${first}\n` : "z\n",
      );
    }
  }
});

test("month and day names are read as Intl writes them", async () => {
  const locales = ["fr", "de-AT", "es", "pl", "ru", "tr", "el", "nl", "pt-BR", "fi", "cs"];
  const columns = locales.map((locale) => [locale, [locale, { date: { from: "EEEE d MMMM yyyy", locale } }]]);
  const mapper = await build({ columns: Object.fromEntries(columns) });
  const days = Array.from({ length: 12 }, (_, month) => new Date(Date.UTC(2024, month, 9)));
  const spell = (day, locale) => {
    const parts = new Intl.DateTimeFormat(locale, { dateStyle: "full", timeZone: "UTC" }).formatToParts(day);
    return ["weekday", "day", "month", "year"].map((kind) => parts.find(({ type }) => type === kind).value).join(" ");
  };
  const records = days.flatMap((day) =>
    [String, (text, locale) => text.toLocaleUpperCase(locale)].map((change) =>
      Object.fromEntries(locales.map((locale) => [locale, change(spell(day, locale), locale)])),
    ),
  );
  const expected = days.flatMap((day) => Array(2).fill(locales.map(() => day.toISOString().slice(0, 10))));
  expect((await collect(mapper.mapRows(records))).map(Object.values)).toEqual(expected);
});

test.each([
  [`{ to: "HH:mm'Z'" }`, "2025-03-04T23:30:00-08:00", "07:30Z"],
  [`{ to: "HH:mm'Z'" }`, "2025-03-04T23:30:00", "23:30Z"],
  [`{ from: "yyyyMMdd'T'HHmm'Z'", zone: Asia/Tokyo, toZone: "+01:00", to: "HH:mmXXX" }`, "20250304T1200Z", "13:00+01:00"],
  [`{ from: "d MMM yyyy HH:mm z", to: epochMillis }`, "1 Jan 1970 00:00 GMT+1", "-3600000"],
  [`{ from: epochMillis, to: "yyyy-MM-dd HH:mm:ss.SSS" }`, "-1", "1969-12-31 23:59:59.999"],
  ["{ toZone: UTC }", "2025-03-04T12:00", undefined],
])("date: %s on %s", async (keys, value, expected) => {
  const mapper = await build(`columns: { z: [a, date: ${keys}] }`);
  expect(mapper.mapText(`a\n${value}\n`, { onReject() {} })).toBe(expected ? `z\n${expected}\n` : "z\n");
});
