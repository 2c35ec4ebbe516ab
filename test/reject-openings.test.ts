import fc from "fast-check";
import { expect, test } from "vitest";
import { Fault } from "../runtime/faults/fault.js";
import { API_VOICE, describeFault } from "../runtime/faults/wording.js";
import { KnownOpenings } from "../runtime/write/reject-openings.js";
import { RejectsFormat } from "../runtime/write/rejects.js";

test("an opening that is written from an earlier one is as if it were worded anew", () => {
  const mostly = (usual, ...others) =>
    fc.oneof({ arbitrary: fc.constant(usual), weight: 9 }, { arbitrary: fc.constantFrom(...others), weight: 1 });
  const nulls = (word) => [{ set: { "input.nullValues": [word] }, purpose: "if so" }];
  const fault = fc.record({
    code: mostly("bad-number", "bad-date"),
    cause: fc.constantFrom("is 1", '"é", 2'),
    advice: mostly([], ["Mend it."], nulls("a"), nulls("b")),
    place: fc.record({
      input: mostly("1.csv", undefined, '="2".csv'),
      line: fc.integer({ min: 1 }),
      column: mostly("a", "b", undefined),
    }),
  });
  const format = new RejectsFormat((one) => describeFault(one, API_VOICE));
  const openings = new KnownOpenings((one) => format.opening(one));
  const out = Buffer.alloc(300);
  let known = 0;
  for (const one of fc.sample(fault, { numRuns: 2000, unbiased: true }).map((facts) => new Fault(facts))) {
    const end = openings.write(one, out, 7);
    if (end === undefined) continue;
    expect(out.toString("utf8", 7, end)).toBe(format.opening(one));
    known++;
  }
  expect(known).toBeGreaterThan(500);
});
