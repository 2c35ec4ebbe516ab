import { statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { faultOf } from "../runtime/faults/error.js";
import { reportFailure } from "../runtime/node/command/voice.js";
import { NO_SUCH_PATH, unless } from "../runtime/node/system/builtins.js";
import { say } from "./print.js";

const POLL_MS = 100;

function changeTimes(paths: Iterable<string>): number[] {
  return [...paths].map((path) => unless(NO_SUCH_PATH, () => statSync(path).ctimeMs) ?? 0);
}

/** Does the work again whenever a file that it read changes. It polls, because editors replace files, and one may not exist yet. */
export async function watch(first: string, work: () => Promise<{ readonly sources: ReadonlySet<string> }>): Promise<never> {
  let sources: ReadonlySet<string> = new Set([first]);
  for (;;) {
    const began = Date.now();
    try {
      ({ sources } = await work());
    } catch (error) {
      if (faultOf(error)?.code === "bad-option") throw error;
      reportFailure(error);
    }
    const seen = changeTimes(sources);
    say("watching for changes");
    const changedMeanwhile = seen.some((time) => time >= began && time <= Date.now());
    while (!changedMeanwhile && changeTimes(sources).join() === seen.join()) await sleep(POLL_MS);
  }
}
