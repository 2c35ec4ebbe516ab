import { sameOutputTwice } from "../../faults/catalogue/options.js";
import { failure } from "../../faults/error.js";
import { cannotWrite, type Destination, isStandardOutput, nowhere, openDestination, realTarget } from "./destination.js";
import { nextTurn } from "./host.js";

/** The files that one run writes. None takes its place until all are complete. */
export interface FileSet {
  open(path: string): Promise<Destination>;
  /** Waits until what was written has been taken. */
  settle(): Promise<void>;
  commit(signal?: AbortSignal): Promise<void>;
  discard(): void;
}

export const createFileSet = (dryRun?: boolean): FileSet => {
  const destinations: Destination[] = [];
  const targets = new Set<string>();

  /** Has each destination do one thing, and names the one that fails. */
  const all = async (action: "settle" | "close" | "commit"): Promise<void> => {
    for (const destination of destinations) {
      try {
        await destination[action]?.();
      } catch (error) {
        throw cannotWrite(error, destination.name);
      }
    }
  };

  return {
    async open(path) {
      const target = isStandardOutput(path) ? "-" : realTarget(path);
      if (targets.has(target) && path !== "/dev/null") throw failure(sameOutputTwice(path));
      targets.add(target);
      try {
        destinations.push(dryRun && !isStandardOutput(path) ? nowhere(path) : await openDestination(path));
        return destinations.at(-1)!;
      } catch (error) {
        throw cannotWrite(error, path);
      }
    },
    settle: () => all("settle"),
    async commit(signal) {
      await all("close");
      // Ctrl-C also ends whatever feeds a pipe, and that must not pass for the end of the input.
      await nextTurn();
      await nextTurn();
      signal?.throwIfAborted();
      await all("commit");
      destinations.length = 0;
    },
    discard() {
      for (const destination of destinations.splice(0)) destination.discard?.();
    },
  };
};
