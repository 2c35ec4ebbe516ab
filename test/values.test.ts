import Decimal from "decimal.js";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Fault } from "../runtime/faults/fault.js";
import { ABSENT } from "../runtime/memory/heap.js";
import { fromText, isBlank, toText } from "../runtime/memory/text.js";
import { nodeHost } from "../runtime/node/system/host.js";
import { lower, titleCase, upper } from "../runtime/values/casing.js";
import { numberText } from "../runtime/values/decimal.js";
import { Exact as Register } from "../runtime/values/exact.js";
import { NumberReader } from "../runtime/values/exact-cells.js";
import { HeapTable } from "../runtime/values/heap-table.js";
import { fromInteger } from "../runtime/values/integer.js";
import { caselessKeywordTable, keywordTable } from "../runtime/values/keyword-table.js";
import { lookupTable, MISS, packEntry } from "../runtime/values/lookup-table.js";
import { NumberConverter } from "../runtime/values/number.js";
import { codePointCount } from "../runtime/values/parts.js";
import {
  contains,
  endsWith,
  filledPieces,
  replace,
  replaceText,
  split,
  splitText,
  startsWith,
  substring,
  substringText,
  trim,
  trimText,
} from "../runtime/values/pieces.js";
import { slugify } from "../runtime/values/slug.js";
import { caselessText, slugText, titleText } from "../runtime/values/text-forms.js";
import { textOf } from "./support/arbitraries.js";
import { plainHost } from "./support/hosts.js";

const text = fc.oneof(
  textOf([..."aZ@[`{z09 -", "Word", "another word"], 20),
  textOf([..."aAzZ _-.\t\nßİıſΣσäÄŁжЖǆ\u00a0\u2003\ufeff\u212a€日📦𐐀"], 30),
  fc.string({ unit: "binary" }),
);
const many = { numRuns: Number(process.env.RUNS ?? 3000) };

describe.each([true, false])("byte forms equal their string forms (SIMD: %s)", (simd) => {
  const host = simd ? nodeHost : plainHost;
  const heap = host.createHeap();
  const value = (some) => fromText(heap, some);
  const result = (made) => (made === ABSENT ? undefined : toText(heap, made));
  const holds = (...parts) =>
    fc.assert(
      fc.property(...parts).afterEach(() => heap.recycle()),
      many,
    );

  test("title case", () => holds(text, (some) => void expect(result(titleCase(heap, value(some)))).toBe(titleText(some))));

  const short = textOf([..."abAB ßé|\u00a0"], 8);
  const part = textOf([..."abAB ßé|"], 2);

  test("searches and pieces", () =>
    holds(short, part, (some, sought) => {
      const found = [contains, startsWith, endsWith].map((search) => search(heap, value(some), value(sought)));
      expect(found).toEqual([some.includes(sought), some.startsWith(sought), some.endsWith(sought)]);
      const pieces = some.split(sought || "|").map((piece) => piece.trim());
      expect(filledPieces(heap, value(some), value(sought || "|")).map(result)).toEqual(pieces.filter(Boolean));
    }));

  test("keyword tables", () =>
    holds(short, fc.array(part, { minLength: 1, maxLength: 5 }), fc.boolean(), (some, keys, ignoresCase) => {
      const fold = ignoresCase ? caselessText : String;
      const table = (ignoresCase ? caselessKeywordTable : keywordTable)(keys.map((key, rank) => packEntry([key], `${rank}`)));
      const found = table(heap).find(value(some));
      expect(found === MISS ? -1 : Number(result(found))).toBe(
        keys.findIndex((key) => key.trim() && fold(some).includes(fold(key))),
      );
    }));

  test("keyword tables whose keys overlap give the first key that a plain search finds", () => {
    const key = fc.string({ unit: fc.constantFrom(..."aabé"), minLength: 2, maxLength: 7 });
    const property = fc.property(
      fc.array(key, { maxLength: 60, size: "max" }),
      fc.array(textOf([..."aabéc"], 24)),
      (keys, texts) => {
        const table = keywordTable(keys.map((some, rank) => packEntry([some], `${rank}`)));
        const found = texts.map((some) => table(heap).find(value(some))).map((hit) => (hit === MISS ? -1 : Number(result(hit))));
        expect(found).toEqual(texts.map((some) => keys.findIndex((sought) => some.includes(sought))));
        heap.recycle();
      },
    );
    fc.assert(property, { numRuns: Number(process.env.RUNS ?? 300) });
  });

  test("text, blanks and lengths", () =>
    holds(text, (some) => {
      expect([result(value(some)), isBlank(heap, value(some)), codePointCount(heap, value(some))]).toEqual([
        some,
        some.trim() === "",
        [...some].length,
      ]);
    }));

  test("case and slugs", () =>
    holds(text, (some) => {
      expect([upper, lower, slugify].map((form) => result(form(heap, value(some))))).toEqual([
        some.toUpperCase(),
        some.toLowerCase(),
        slugText(some),
      ]);
    }));

  test("case, slugs and blanks for every character of the basic plane", () => {
    const wrong = [];
    for (let code = 0; code <= 0xffff; code = code === 0xd7ff ? 0xe000 : code + 1) {
      const character = String.fromCharCode(code);
      const some = `a${character}B`;
      const made = [upper, lower, slugify].map((form) => result(form(heap, value(some))));
      const isRight = made.join() === [some.toUpperCase(), some.toLowerCase(), slugText(some)].join();
      if (!isRight || isBlank(heap, value(character)) !== (character.trim() === "")) wrong.push(code);
      heap.recycle();
    }
    expect(wrong).toEqual([]);
  });

  test("trim", () =>
    holds(
      text,
      fc.boolean(),
      (some, collapse) => void expect(result(trim(heap, value(some), collapse))).toBe(trimText(some, collapse)),
    ));

  test("substring", () =>
    holds(text, fc.integer({ min: -12, max: 12 }), fc.option(fc.nat(12), { nil: undefined }), (some, start, length) => {
      expect(result(substring(heap, value(some), start, length))).toBe(substringText(some, start, length));
    }));

  test("split and replace", () =>
    holds(
      textOf([..."ab|é"], 14),
      fc.constantFrom("|", "aa", "é", "a|"),
      fc.integer({ min: -4, max: 4 }),
      text,
      (some, mark, index, other) => {
        expect(result(split(heap, value(some), value(mark), index))).toBe(splitText(some, mark, index));
        expect(result(replace(heap, value(some), value(mark), value(other)))).toBe(replaceText(some, mark, other));
      },
    ));

  test("integers", () =>
    holds(
      fc.oneof(fc.integer(), fc.maxSafeInteger()),
      (integer) => void expect(result(fromInteger(heap, integer))).toBe(String(integer)),
    ));

  const searches = {
    "outside of the heap": (blocks) => (key) => lookupTable(blocks)(heap, key),
    "in the heap": (blocks) => {
      const table = new HeapTable(heap, blocks);
      return (key) => table.find(key);
    },
  };
  test.for(Object.keys(searches).slice(0, heap.kernels ? 2 : 1))("a lookup table %s is a Map whose first key wins", (where) => {
    const key = textOf([..."ab\\\t\n,né"], 6);
    holds(fc.array(fc.tuple(key, fc.option(text)), { maxLength: 40 }), key, (entries, other) => {
      const found = searches[where](entries.map(([name, stored]) => packEntry([name], stored)));
      const expected = new Map(entries.toReversed());
      for (const name of [...expected.keys(), other]) {
        const hit = found(value(name));
        expect(hit === MISS ? "miss" : result(hit)).toBe(expected.has(name) ? (expected.get(name) ?? undefined) : "miss");
      }
    });
  });

  const digits = (most) => textOf([..."0123456789950"], most);
  const plain = fc
    .tuple(fc.constantFrom("", "-"), fc.nat(9), digits(17), digits(9))
    .map(([sign, first, whole, fraction]) => `${sign}${first}${whole}${fraction && `.${fraction}`}`);
  const arithmetic = fc.record({ multiply: plain, add: plain, scale: fc.nat(18) }, { requiredKeys: [] });
  const convert = (some, format) => {
    try {
      return result(new NumberConverter(format).convert(heap, value(some), {}));
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
    }
  };

  test("numbers, however they are written", () => {
    const marks = fc.constantFrom(
      { decimal: "." },
      { decimal: ",", thousands: "." },
      { decimal: ".", thousands: "," },
      { decimal: ",", thousands: " " },
    );
    holds(
      textOf([..."0159.,-+ (e)€", "000", ".123", ",456", ",-", ".-", "–"], 7),
      marks,
      arithmetic,
      fc.constantFrom(".", ",", "٫"),
      (some, chosen, sums, outDecimal) => {
        const format = { ...chosen, ...sums, outDecimal };
        expect(convert(some, format)).toBe(numberText(some, format));
      },
    );
  });

  test("arithmetic and comparisons agree with decimal.js", () => {
    const Exact = Decimal.clone({ precision: 200, rounding: Decimal.ROUND_HALF_UP });
    holds(plain, arithmetic, plain, (some, sums, bound) => {
      const exact = new Exact(some).times(sums.multiply ?? 1).plus(sums.add ?? 0);
      const converted = convert(some, { decimal: ".", outDecimal: ".", ...sums });
      if (sums.scale === undefined) expect(exact.equals(converted)).toBe(true);
      else expect(converted).toBe(exact.toFixed(sums.scale).replace(/^-(?=[0.]+$)/, ""));
      expect(Math.sign(new NumberReader(heap).read(value(some), {}).compare(new Register(bound))) + 0).toBe(
        new Exact(some).comparedTo(bound),
      );
    });
  });
});

test.each([
  ["$1,234.50", "1234.50"],
  ["(12.00)", "-12.00"],
  ["-€5", "-5"],
  ["5-", "-5"],
  ["+.5", "0.5"],
  ["-0.00", "0.00"],
  ["1.50e1", "15.0"],
  ["2E-3", "0.002"],
  [" 007 ", "7"],
  ...["12.-", "12.--", "12.–", "12.—", "12.––", "$ 12.-", "12.- €"].map((whole) => [whole, "12"]),
  ...["-12.-", "(12.-)", "12.- -", "–12.–", "12–"].map((negative) => [negative, "-12"]),
  ...[..."\u2010\u2011\u2012\u2013\u2212"].map((dash) => [`${dash}7.50`, "-7.50"]),
  ["12,34,567", "1234567"],
  ...[
    "1,5",
    "0,125",
    "1,2345",
    "12,34,56",
    "123,45,678",
    "1.2.3",
    "--5",
    "12.-5",
    "12.---",
    "12,-",
    ".-",
    "—5",
    "5—",
    "(5",
    "-(5)",
    "5 5",
    "e5",
    "1e",
    "1e9999",
    "€",
    "NaN",
    "0x10",
    "5%",
    "1.234,5",
  ].map((bad) => [bad, undefined]),
])("the number %j is %j", (written, expected) => {
  expect(numberText(written, { decimal: ".", thousands: ",", outDecimal: "." })).toBe(expected);
});

test("no-break spaces group digits as spaces do", () => {
  expect(numberText("1\u00a0234\u202f567,8\u00a0€", { decimal: ",", thousands: " ", outDecimal: "." })).toBe("1234567.8");
});

test.each([
  ["თბილისი", "თბილისი"],
  ["İzmir İZ", "İzmir İz"],
  ["İZMİR İLİ ßA", "İzmi\u0307r İli\u0307 Ssa"],
  ["I\u0307zmir", "I\u0307zmir"],
  ["ǆungla ǄUNGLA ǅungla ǉ Ǌ ǳ", "ǅungla ǅungla ǅungla ǈ ǋ ǲ"],
  ["ﬁne ﬄ ßa ẞA և ŉ", "Fine Ffl Ssa ẞa Եւ ʼN"],
  ["\u1fb3δω \u1fbcΔΩ \u1f84 \u1fb7", "\u1fbcδω \u1fbcδω \u1f8c \u0391\u0342\u0345"],
  ["ΟΣ ΟΔΟΣ", "Ος Οδος"],
  ["\u212aELVIN \u2126", "\u212aelvin \u2126"],
  ["𐐨𐐀 élan-VITAL", "𐐀𐐨 Élan-Vital"],
])("the title case of %s is %s", (written, title) => {
  expect(titleText(written)).toBe(title);
});
