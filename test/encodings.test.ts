import fc from "fast-check";
import { expect, test } from "vitest";
import { NOT_WESTERN } from "../runtime/base/windows-1252.js";
import { nodeHost } from "../runtime/node/system/host.js";
import { transcoderFor } from "../runtime/read/encodings/simd-transcoders.js";
import { HostTranscoder, TableTranscoder } from "../runtime/read/encodings/transcoder.js";
import { textOf } from "./support/arbitraries.js";
import { build, collect, copy, withoutSimd } from "./support/project.js";

/** The UTF-8 up to the first bad byte, and whether there was one. */
function convert(transcoder, bytes, size) {
  const pieces = [];
  for (let at = 0; at <= bytes.length; at += size) {
    const { utf8, isValid } = transcoder.convert(bytes.subarray(at, at + size), at + size > bytes.length);
    pieces.push(Buffer.from(utf8));
    if (!isValid) return [Buffer.concat(pieces).toString(), "bad"];
  }
  return [Buffer.concat(pieces).toString()];
}

const size = fc.integer({ min: 1, max: 90 });
const runs = { numRuns: Number(process.env.RUNS ?? 1500) };

test("the kernels read single-byte encodings as the tables do", () => {
  const bytes = textOf([..."a ,\xe9\xfc\x80\x81\xa3\xc3\xa9\xe2\xaa\xd2\xff", "plain text for a while "], 20).map((text) =>
    Buffer.from(text, "latin1"),
  );
  const guess = ["windows-1252", { misread: NOT_WESTERN, before: "a" }];
  const choice = fc.constantFrom(guess, guess, ["windows-1252"], ["windows-1253"], ["cp437"]);
  const property = fc.property(bytes, choice, size, (input, [encoding, doubt], chunk) => {
    const plain = convert(new TableTranscoder(nodeHost, encoding, doubt), input, input.length + 1);
    expect(convert(transcoderFor(nodeHost, encoding, doubt), input, chunk)).toEqual(plain);
  });
  fc.assert(property, runs);
});

test("the kernels read UTF-16 as TextDecoder does", () => {
  const sound = ["a", "\x7f", "\x80", "é", "\u07ff", "\u0800", "\u8000", "\uffff", "😀", "\u{10ffff}", "plain text for a while "];
  const text = fc.oneof(textOf(sound, 20), textOf([...sound, "\ud83d", "\ude00"], 20));
  const property = fc.property(text, fc.constantFrom("utf-16le", "utf-16be"), fc.nat(5), size, (input, encoding, cut, chunk) => {
    const units = Buffer.from(input, "utf16le");
    const bytes = (encoding === "utf-16be" ? units.swap16() : units).subarray(0, cut === 0 ? -1 : undefined);
    const plain = convert(new HostTranscoder(nodeHost, encoding), bytes, bytes.length + 1);
    expect(convert(transcoderFor(nodeHost, encoding), bytes, chunk)).toEqual(plain);
  });
  fc.assert(property, runs);
});

test("the kernels write and refuse what the plain writer does, in every encoding and without quotes", async () => {
  const fast = await build([copy()]);
  const plain = withoutSimd(fast);
  const cell = textOf(["a", "é", "€", "™", "\x81", "\x85", "Ā", "∀", "😀", "\t", ",", "\n", '"', "plain text for a while "], 4);
  const output = fc.record({
    encoding: fc.constantFrom("utf-8", "utf-16le", "windows-1252"),
    quote: fc.constantFrom('"', "none"),
    delimiter: fc.constantFrom(",", "tab", "||"),
    quoting: fc.constantFrom("minimal", "all"),
    format: fc.constantFrom("csv", "csv", "ndjson"),
  });
  async function written(mapper, records, chosen) {
    const refused = [];
    const pieces = await collect(mapper.mapStream(records, { output: chosen, onReject: ({ message }) => refused.push(message) }));
    return [Buffer.concat(pieces).toString("latin1"), refused];
  }
  const property = fc.asyncProperty(
    fc.array(fc.record({ a: cell, b: cell }), { minLength: 1 }),
    output,
    async (records, chosen) => {
      expect(await written(fast, records, chosen)).toEqual(await written(plain, records, chosen));
    },
  );
  await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 400) });
});
