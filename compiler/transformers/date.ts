import { show } from "../../runtime/base/show.js";
import type { Place } from "../../runtime/faults/fault.js";
import type { SpecOf } from "../../schema/transformers.js";
import { type Code, helpers, js } from "../code/code.js";
import { ABSENT, faults, heap, textOf } from "../code/symbols.js";
import { dateReader, emitWriting } from "../dates/emit.js";
import { namesOfLocale } from "../dates/locales.js";
import { dateKnown } from "../dates/operators.js";
import {
  checkReadable,
  checkWritable,
  type DatePattern,
  doubtAboutReading,
  doubtAboutWriting,
  hasDay,
  hasToken,
  parseDatePattern,
} from "../dates/pattern.js";
import { checkedPattern, type DateReading, emitDateReading } from "../dates/reading.js";
import { emitShortcut } from "../dates/shortcut.js";
import { sortsAsText } from "../dates/text-order.js";
import { isUtc, isZone, zoneHint } from "../dates/zones.js";
import type { Span } from "../diagnostics/reporter.js";
import { defineFunction } from "../formula/function.js";
import { type Term, textTerm } from "../formula/term.js";
import { followedBy } from "../language/basics.js";
import type { Emitter, Operator } from "../language/expression.js";
import { node } from "../language/nodes.js";
import type { Scope } from "../language/scope.js";
import { defineTransformer } from "../language/transformer.js";

const { NO_OFFSET } = helpers("values/calendar", "NO_OFFSET");
const { Zone } = helpers("values/zone", "Zone");
const { writeIso } = helpers("values/iso-date", "writeIso");
const dateFaults = faults("dateBeforeSerials", "dateOutOfRange", "dateWithoutOffset", "offsetWithSeconds", "skippedTime");

const YEARS_FROM = 1969;

interface Conversion extends DateReading {
  readonly written: DatePattern;
  readonly zone: string | undefined;
  readonly toZone: string | undefined;
}

function analyseDate(spec: SpecOf<"date">, scope: Scope): Conversion {
  const { from = [], to = "yyyy-MM-dd", zone, toZone, locale = "en", yearsFrom = YEARS_FROM } = spec;
  const refuse = (key: string, cause: string, hint: string): void => scope.report("bad-value", scope.at(key), { cause }, { hint });
  const [written] = checkedPattern(to, scope.at("to"), scope, (pattern) => {
    checkWritable(pattern);
    return doubtAboutWriting(pattern);
  });
  const spanOf = (index: number): Span => (typeof from === "string" ? scope.at("from") : scope.context.places.of(from, index));
  const read = [from].flat().flatMap((text, index) =>
    checkedPattern(text, spanOf(index), scope, (pattern) => {
      checkReadable(pattern, written);
      return doubtAboutReading(pattern, written);
    }),
  );
  if (![from].flat().every(sortsAsText)) scope.context.datedColumns.add(scope.input.column);
  for (const [key, name] of Object.entries({ zone, toZone }))
    if (name !== undefined && !isZone(name)) refuse(key, `there is no time zone ${show(name)}`, zoneHint(name));
  if (written?.saysUtc && toZone !== undefined && !isUtc(toZone))
    refuse(
      "toZone",
      `the 'Z' in ${show(to)} says UTC, but the time would be in ${toZone}`,
      "write XXX in place of 'Z', for the true offset",
    );
  const names = locale === "en" ? undefined : namesOfLocale(locale);
  if (locale !== "en" && !names)
    refuse("locale", `there are no names for the locale ${show(locale)}`, "give a language's code, such as fr or de-AT");
  return { read, written: written!, zone, toZone, names, yearsFrom, needsDay: written !== undefined && hasDay(written) };
}

/** Statements that place the date that has been read in its zone, and convert it. */
function emitZones({ written, zone, toZone }: Conversion, text: Code, out: Emitter, place: Place): (Code | false)[] {
  const date = dateReader(out);
  const zoneOf = (name: string): Code => out.inputConstant("Zone", js`new ${Zone}(${name})`, name);
  const failIf = (test: Code, fault: Code): Code => js`if (${test}) ${out.fail(fault, place)}`;
  const isLocal = js`${date}.offset === ${NO_OFFSET}`;
  const writesOffset = hasToken(written, "offset");
  const needsOffset = toZone !== undefined || writesOffset || hasToken(written, "epoch");
  const target = toZone ?? (written.saysUtc ? "UTC" : undefined);
  const mayStayLocal = zone === undefined && !needsOffset;
  return [
    zone !== undefined &&
      failIf(js`${isLocal} && !${zoneOf(zone)}.place(${date})`, js`${dateFaults.skippedTime}(${text}, ${zone})`),
    zone === undefined &&
      needsOffset &&
      failIf(isLocal, js`${dateFaults.dateWithoutOffset}(${text}, ${toZone === undefined ? written.text : "toZone"})`),
    target !== undefined &&
      failIf(
        js`${mayStayLocal && js`${date}.offset !== ${NO_OFFSET} &&`} !${zoneOf(target)}.convert(${date})`,
        js`${dateFaults.dateOutOfRange}(${text})`,
      ),
    writesOffset &&
      (zone ?? toZone) !== undefined &&
      failIf(js`${date}.offset % 1 !== 0`, js`${dateFaults.offsetWithSeconds}(${text})`),
  ];
}

export const date = defineTransformer<"date", Conversion>("date", {
  description:
    "Reads a date by the patterns in `from`, in order, and then as extended ISO 8601, and writes it as `to`. A date that does not exist is a row error, and the order of day and month is never guessed. " +
    "The machine's zone and locale play no part.\n\n" +
    "Patterns are Unicode (LDML) ones: `yyyy`, `yy`, `M`, `MMM`, `MMMM`, `d`, `EEE`, `EEEE`, `H`, `h` with `a`, `m`, `s`, `S` for fractions, `X` for an offset, `z` to read `UTC`, `GMT` or `GMT+1`, and other letters in single quotes. " +
    "One letter reads one or two digits, and two letters exactly two. A missing day or month is 1, and a space also matches a no-break space. " +
    "Names are read in any case, in the language of `locale`, where a last dot is optional. They come from Unicode's CLDR 48, and are always written in English. " +
    "The pattern `excel` is a spreadsheet's serial number, in the 1900 system. One below 1 is a time alone, for a `to` that writes no day. `epoch` and `epochMillis` count from 1970, and are shown in UTC unless `toZone` is given.\n\n" +
    "The clock time stays as written, unless `toZone` converts it. That and `epoch` need the value's offset, or else `zone`. A clock time that `zone` skips is a row error, and of a repeated one the first counts. " +
    "A `'Z'` after the hour means UTC, so in `to` it converts a value that has an offset. The rules of named zones are those of the platform that runs the mapper.",
  examples: [
    {
      yaml: '{ date: [d.M.yyyy, "MMM d, yyyy", excel] }',
      rows: [
        ["1.2.2024", "2024-02-01"],
        ["feb 29, 2024", "2024-02-29"],
        ["45351", "2024-02-29"],
        ["29.02.2023", { error: "bad-date" }],
      ],
    },
    { yaml: '{ date: { to: "EEE d MMMM yy, h:mm a" } }', rows: [["2024-03-04T15:30:00+09:00", "Mon 4 March 24, 3:30 PM"]] },
    {
      yaml: '{ date: { from: epoch, zone: America/New_York, toZone: Europe/Paris, to: "yyyy-MM-dd HH:mm" } }',
      rows: [
        ["2025-07-15 20:00", "2025-07-16 02:00"],
        ["1700000000", "2023-11-14 23:13"],
        ["2025-03-09 02:30", { error: "bad-date" }],
      ],
    },
    { yaml: "{ date: { from: d MMM yy, locale: fr, yearsFrom: 1930 } }", rows: [["1 févr. 61", "1961-02-01"]] },
  ],
  skipsBlank: true,
  canFail: true,
  keeps: ["isFilled"],
  analyse: (spec, scope) => ({ data: analyseDate(spec, scope) }),
  emit({ data: conversion, place }, value, out) {
    const { read, written } = conversion;
    const reader = dateReader(out);
    const text = textOf(value);
    const general = js`${emitDateReading(conversion, value, place, out)}
      ${emitZones(conversion, text, out, place)}
      ${hasToken(written, "serial") && js`if (${reader}.year < 1900) ${out.fail(js`${dateFaults.dateBeforeSerials}(${text})`, place)}`}
      ${heap}.open();
      ${emitWriting(written, reader, out)}
      ${value} = ${heap}.close();`;
    const hasZones = conversion.zone !== undefined || conversion.toZone !== undefined;
    const shortcut = read[0] && !hasZones ? emitShortcut(read[0], written, out) : undefined;
    if (!shortcut) return general;
    const converted = out.locals.exact("converted");
    return js`const ${converted} = ${shortcut}(${value});
      if (${converted} !== ${ABSENT}) ${value} = ${converted};
      else {
        ${general}
      }`;
  },
});

const READ_DATE: Operator<DateReading> = {
  name: "readDate",
  skipsBlank: true,
  canFail: true,
  emit: ({ data, place }, value, out) => js`${emitDateReading(data, value, place, out)}
    ${value} = ${writeIso}(${heap}, ${dateReader(out)});`,
};

export const dateFunction = defineFunction("date(x, pattern?)", {
  description:
    "Reads text as a date, by a pattern of the transformer [date](transformers.md#date) or else as ISO 8601. Unlike the transformer, it keeps the time, the fraction and the offset that it read.",
  examples: [
    ['date("4.3.2024 15:30", "d.M.yyyy HH:mm")', "2024-03-04T15:30:00"],
    ['date("29.2.2023", "d.M.yyyy")', { error: "bad-date" }],
  ],
  build(site, x, pattern?: Term) {
    const check = (read: DatePattern): undefined => void checkReadable(read, parseDatePattern("yyyy-MM-dd"));
    const read = pattern ? checkedPattern(pattern.quotedText("the pattern"), pattern.site.span, site.setting.scope, check) : [];
    if (pattern && !sortsAsText(pattern.parts.quoted!)) site.setting.scope.context.datedColumns.add(x.known.column);
    const reading = { read, names: undefined, yearsFrom: YEARS_FROM, needsDay: true, marksTime: true };
    const known = { ...dateKnown(x.known.isFilled), column: x.known.column };
    return textTerm(site, followedBy(pattern ? x.text() : x.date(), node(READ_DATE, reading, { known, place: x.place })));
  },
});
