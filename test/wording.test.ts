import { expect, test } from "vitest";
import { TABLE_VOICE } from "../compiler/diagnostics/voices.js";
import { check } from "../compiler/index.js";
import { ANY_VALUE, Fault } from "../runtime/faults/fault.js";
import { API_VOICE, describeFault } from "../runtime/faults/wording.js";
import { FLAG_VOICE } from "../runtime/node/command/voice.js";
import { remarkOn } from "../runtime/page/work/plain-words.js";
import { build, copy, folderWith, from, mappingText, thrown, use } from "./support/project.js";

const fault = new Fault({
  code: "long-row",
  cause: "it is wrong",
  place: { input: "in.csv", line: 3, column: "a", target: "b", mapping: "m.yaml:1:2" },
  advice: [
    "Mend it.",
    { set: { "input.delimiter": ANY_VALUE }, purpose: "if you like" },
    { set: { "input.header": false, "input.columns": ["a b", "c,d"] }, purpose: "to be sure" },
  ],
});

test.each([
  ["flags", FLAG_VOICE, `Use --delimiter if you like. Use --no-header --columns 'a b,"c,d"' to be sure.`],
  [
    "options",
    API_VOICE,
    'Set input.delimiter if you like. Set input.header to false and input.columns to ["a b","c,d"] to be sure.',
  ],
  ["a lookup's keys", TABLE_VOICE, "Set csvDelimiter if you like."],
])("advice is worded as %s", (_name, voice, advice) => {
  expect(describeFault(fault, voice)).toBe(`in.csv:3: column "a" (for "b"): it is wrong (m.yaml:1:2). Mend it. ${advice}`);
});

test("on the page, advice that needs nothing filled in is a button", () => {
  expect(remarkOn(fault)).toEqual({
    code: "long-row",
    text: 'Line 3, column "a": It is wrong.',
    offers: [{ label: "Be sure", input: { header: false, columns: ["a b", "c,d"] } }],
  });
});

test("one fault reaches the command line, its rejects file and a library's user in their own terms", async () => {
  const text = 'a,b\n"x"y,1\n';
  const mapper = await build([copy()], { "in.csv": text });
  await mapper.run("in.csv", "--rejects", "bad.csv");
  expect((await mapper.run("in.csv")).err).toContain("Use --relax-quotes");
  expect(mapper.read("bad.csv")).toContain("Use --relax-quotes");
  const error = thrown(() => mapper.mapText(text));
  expect(error.message).toContain("Set input.relaxQuotes to true");
  expect(JSON.stringify([error, error.message])).not.toContain("--");
});

test("a lookup's table is not given advice that only an input can follow", async () => {
  const lookup = use("lookup", { name: "t", file: "t.csv", keyCol: 0, valueCol: 1 });
  const broken = 'k,v\nx,"open\n';
  const folder = folderWith({ "m.yaml": mappingText([from("a", "z", lookup)]), "t.csv": broken });
  expect((await check(folder.at("m.yaml"))).diagnostics[0].message).toContain('Set csvQuote to "none"');
  const mapper = await build([from("a", "z", lookup)], { "t.csv": "k,v\n" });
  expect(thrown(() => mapper.mapText("a\n", { lookups: { t: broken } })).message).toMatch(/never closes$/);
});
