import fc from "fast-check";
import { expect, test } from "vitest";
import { textOf } from "./support/arbitraries.js";
import { add, build, collect, from, use } from "./support/project.js";
import { strictErrors } from "./support/typescript.js";

const { pattern } = fc.letrec((tie) => ({
  single: fc.constantFrom("a", "b", "A", "1", "-", "é", " ", ".", "\\d", "\\w", "\\s", "\\W", "[ab]", "[^a]", "[a-c1]", "\\.", "k"),
  element: fc.oneof(
    { maxDepth: 2 },
    fc
      .tuple(tie("single"), fc.constantFrom("", "", "", "*", "+", "?", "*?", "+?", "{2}", "{1,3}", "{0,2}?", "{9}", "{0}"))
      .map((parts) => parts.join("")),
    tie("single"),
    fc.constantFrom("[^a]+", "[^-]*", "([^ 1]+)"),
    fc
      .tuple(
        fc.constantFrom("ab", "a|b1", "a|ab", "\\w+\\.", "[ab]*-", " (?:a|b)", "a+", "é|a", "[^a]1?b"),
        fc.constantFrom("*", "+", "{1,2}", "{2,}"),
      )
      .map(([body, times]) => `(?:${body})${times}`),
    fc.constantFrom("^", "$", "\\b", "\\B"),
    fc
      .tuple(fc.constantFrom("(", "(", "(?:"), tie("pattern"), fc.constantFrom(")", ")", ")?", ")??", ")+", "){2}"))
      .map((parts) => parts.join("")),
  ),
  sequence: fc.array(tie("element"), { maxLength: 4 }).map((elements) => elements.join("")),
  pattern: fc.oneof(
    { arbitrary: tie("sequence"), weight: 3 },
    { arbitrary: fc.tuple(tie("sequence"), tie("sequence")).map((options) => options.join("|")), weight: 1 },
  ),
}));

const rule = fc.record({
  find: fc.tuple(pattern, fc.boolean()).map(([source, isNamed]) => (isNamed ? source.replace(/\((?!\?)/, "(?<n>") : source)),
  flags: fc.constantFrom("g", "g", "", "i", "gi", "gs", "gu", "giu", "gm", "y"),
  replace: textOf(["$1", "$2", "$&", "$`", "$'", "$$", "$", "$01", "$10", "$0", "$<n>", "$<x>", "$<", "-", "é", "x"], 3),
});
const cell = fc
  .oneof(textOf([..."aab1- ."], 10), textOf([..."abA1- é€\n\u212a\u00a0"], 8), fc.constant("aaaaaaaaaaa"))
  .filter((text) => text.trim() !== "");

test("lowered patterns replace and match as RegExp does", async () => {
  const rules = fc.sample(rule, Number(process.env.RUNS ?? 400));
  const cells = fc.sample(cell, 150);
  const mapper = await build(
    rules.flatMap((one, index) => [
      from("a", `r${index}`, use("regexp", one), use("default", { value: "blank" })),
      add(`m${index}`, use("case", { cases: [{ when: { col: "a", matches: one.find }, value: "yes" }] })),
    ]),
  );
  expect(mapper.read("mapper.cjs").match(/function r\d+Replaced\(.*\n(?!(.*\n){3,4}.*lastIndex)/g).length).toBeGreaterThan(
    rules.length / 2,
  );
  const rows = await collect(mapper.mapRows(cells.map((a) => ({ a }))));
  for (const [index, { find, flags, replace }] of rules.entries()) {
    const expected = cells.map((text) => {
      const replaced = new RegExp(find, flags).test(text) ? text.replace(new RegExp(find, flags), replace) : "";
      return [text, replaced.trim() ? replaced : "blank", new RegExp(find).test(text) ? "yes" : ""];
    });
    expect(
      rows.map((row, at) => [cells[at], row[`r${index}`], row[`m${index}`]]),
      `/${find}/${flags} ${replace}`,
    ).toEqual(expected);
  }
});

test("a repeated group stays on bytes if it can match in only one way", async () => {
  const finds = ["^(?:\\w+\\.)*\\w+@((?:\\w+\\.)+)(\\w\\w)$", "^(?:a|ab)+c"];
  const mapper = await build(finds.map((find, index) => from("a", `r${index}`, use("regexp", { find, replace: "<$&>" }))));
  expect(mapper.mapText("a\nx.y@a.b.de\naabc\n")).toBe("r0,r1\n<x.y@a.b.de>,\n,<aabc>\n");
  expect(mapper.read("mapper.cjs").match(/r\d(?=_PATTERN\.exec)/gi)).toEqual(["R1", "R1"]);
});

test("lowered patterns pass the strictest compiler flags", async () => {
  const steps = fc
    .sample(rule, 150)
    .map((one, index) => from("a", `r${index}`, use("assert", { that: { matches: one.find } }), use("regexp", one)));
  expect(await strictErrors(steps)).toEqual([]);
});

test("half of a surrogate pair is a row error, and the u flag avoids it", async () => {
  const mapper = await build([
    { ...from("a", "z", use("regexp", { find: "^(.).*", replace: "$1" })), groups: ["cut"] },
    from("a", "z", use("regexp", { find: "^(.).*", replace: "$1", flags: "u" })),
  ]);
  expect(() => mapper.mapText("a\n📦x\n", { group: "cut" })).toThrow(
    expect.objectContaining({ code: "broken-surrogate", line: 2 }),
  );
  expect(mapper.mapText("a\n📦x\n")).toBe("z\n📦\n");
});
