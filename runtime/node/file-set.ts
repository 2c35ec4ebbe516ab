import { show } from "../errors.js";
import { badOption } from "../options.js";
import { cannotWrite, type Destination, isStandardOutput, nowhere, openDestination, realTarget } from "./destination.js";
import { nodeHost } from "./host.js";

/** The files that one run writes. None takes its place until all are complete. */
export class FileSet {
  private readonly destinations: Destination[] = [];
  private readonly dryRun: boolean;

  constructor(paths: readonly string[], dryRun: boolean) {
    const seen = new Set<string>();
    for (const path of paths.filter((name) => name !== "/dev/null")) {
      const target = isStandardOutput(path) ? "-" : realTarget(path);
      if (seen.has(target)) throw badOption(`two outputs have the same path, ${show(path)}`);
      seen.add(target);
    }
    this.dryRun = dryRun;
  }

  isWritten(path: string): boolean {
    return !this.dryRun || isStandardOutput(path);
  }

  async open(path: string): Promise<Destination> {
    try {
      const destination = this.isWritten(path) ? await openDestination(path) : nowhere(path);
      this.destinations.push(destination);
      return destination;
    } catch (error) {
      throw cannotWrite(error, path);
    }
  }

  /** Has each destination do one thing, and names the one that fails. */
  async all(action: "settle" | "close" | "commit"): Promise<void> {
    for (const destination of this.destinations) {
      try {
        await destination[action]();
      } catch (error) {
        throw cannotWrite(error, destination.name);
      }
    }
  }

  async commit(signal: AbortSignal | undefined): Promise<void> {
    await this.all("close");
    // Ctrl-C also ends whatever feeds a pipe, and that must not pass for the end of the input.
    await nodeHost.nextTurn!();
    await nodeHost.nextTurn!();
    signal?.throwIfAborted();
    await this.all("commit");
    this.destinations.length = 0;
  }

  discard(): void {
    for (const destination of this.destinations.splice(0)) destination.discard();
  }
}
