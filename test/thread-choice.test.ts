import { afterEach, expect, test, vi } from "vitest";
import { allFlags } from "../runtime/node/command/flags.js";
import { threadChooser } from "../runtime/node/threads/chooser.js";
import { usableProcessors } from "../runtime/node/threads/processors.js";

afterEach(() => vi.restoreAllMocks());

/** The choice for a file that is read at a byte a millisecond. */
function choiceFor(size) {
  const clock = vi.spyOn(Date, "now").mockReturnValue(0);
  const choose = threadChooser({ lookups: { bytes: 0 } }, { read: 1, rejected: 0 }, size);
  return [300, 400].map((time) => {
    clock.mockReturnValue(time);
    return choose(time);
  })[1];
}

test("a run takes the threads that the flag's help promises", () => {
  const { help } = allFlags().find(({ name }) => name === "threads");
  const [, most] = /By default one, and up to (\d+)/.exec(help);
  expect(choiceFor(1800)).toBe(1);
  expect(choiceFor(2000)).toBe(Math.min(2, usableProcessors()));
  expect(choiceFor(1e9)).toBe(Math.min(Number(most), usableProcessors()));
});
