import { abortable } from "../base/waiting.js";
import type { Target } from "../contracts/formats.js";
import { pacer } from "../job/feed.js";
import type { JobListener } from "../job/job.js";
import { ListenerPromises } from "./listener-promises.js";
import { type AnyRunOptions, type Mapping, startJob } from "./mapping.js";
import { openSource } from "./sources.js";

export interface Pump<Item> {
  /** Gives the next items, or nothing at the end. */
  pull(): Promise<Item[] | undefined>;
  /** Releases the source. */
  close(): void;
}

export interface PumpRequest<Item> {
  readonly mapping: Mapping;
  readonly source: unknown;
  readonly options: AnyRunOptions;
  readonly pieceBytes?: number;
  target(take: (item: Item) => void): Target;
  /** In place of `onReject`. */
  readonly reject?: JobListener["reject"];
  /** Takes the items of each step of the run, and gives those that are to go out now. */
  readonly settle?: (items: Item[], isLast: boolean) => Item[];
}

/** Runs a job only as far as its consumer asks. What the job gives before it fails is handed over first. */
export function createPump<Item>(request: PumpRequest<Item>): Pump<Item> {
  const { mapping, source: given, options, pieceBytes, target, reject, settle = (some) => some } = request;
  const { signal } = options;
  const source = openSource(given);
  const items: Item[] = [];
  const promises = new ListenerPromises();
  let isClosed = false;

  function close(): void {
    signal?.removeEventListener("abort", close);
    if (!isClosed) source.close();
    isClosed = true;
  }

  async function* run(): AsyncGenerator<Item[], undefined> {
    try {
      signal?.throwIfAborted();
      const job = startJob(
        mapping,
        options,
        target((item) => items.push(item)),
        promises,
        reject,
      );
      const pace = pacer(job);
      for (const steps of [source.feed(job, pieceBytes), job.finishing()]) {
        for await (const _step of steps) {
          await pace();
          if (isClosed) return;
          const ready = settle(items.splice(0), false);
          if (ready.length > 0) yield ready;
        }
      }
      job.reportProgress();
      job.state.heap.release();
      await promises.fulfilled();
    } finally {
      close();
      const rest = settle(items, true);
      if (rest.length > 0) yield rest;
    }
  }

  const batches = run();

  async function pull(): Promise<Item[] | undefined> {
    try {
      return (await abortable(promises.guard(batches.next()), signal)).value;
    } catch (error) {
      close();
      throw error;
    }
  }

  signal?.addEventListener("abort", close);
  return { close, pull };
}
