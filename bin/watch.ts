import { statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { faultOf } from "../runtime/faults/error.js";
import { reportFailure } from "../runtime/node/command/voice.js";
import { NO_SUCH_PATH, unless } from "../runtime/node/system/builtins.js";
import { say } from "./print.js";

const POLL_MS = 100;
/** A glob may have to walk a whole repository. */
const POLLS_PER_SEARCH = 10;

interface Watched {
  readonly sources: ReadonlySet<string>;
  /** Whether a file that a glob matches has come or gone. */
  readonly hasOtherMatches?: (() => boolean) | undefined;
}

function changeTimes(paths: Iterable<string>): number[] {
  return [...paths].map((path) => unless(NO_SUCH_PATH, () => statSync(path).ctimeMs) ?? 0);
}

/** Does the work again whenever a file that it read changes. It polls, because editors replace files, and one may not exist yet. */
export async function watch(first: string, work: () => Promise<Watched>): Promise<never> {
  let watched: Watched = { sources: new Set([first]) };
  for (;;) {
    const began = Date.now();
    try {
      watched = await work();
    } catch (error) {
      if (faultOf(error)?.code === "bad-option") throw error;
      reportFailure(error);
      // The matches that are known are out of date, and would start the work again and again.
      watched = { sources: watched.sources };
    }
    const { sources, hasOtherMatches } = watched;
    const seen = changeTimes(sources);
    say("watching for changes");
    const changedMeanwhile = seen.some((time) => time >= began && time <= Date.now());
    for (let polls = 1; !changedMeanwhile && changeTimes(sources).join() === seen.join(); polls++) {
      if (polls % POLLS_PER_SEARCH === 0 && hasOtherMatches?.()) break;
      await sleep(POLL_MS);
    }
  }
}
