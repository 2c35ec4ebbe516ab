import type { Host } from "../host.js";
import { createJob, type Target } from "../map/job.js";
import type { Program } from "../program.js";
import type { RunOptions } from "../public-types.js";
import { abortable, pacer } from "./feed.js";
import { openSource } from "./sources.js";

export type Mapping = readonly [program: Program, host: Host];

/** `pull` gives the next items, or nothing at the end. `close` releases the source. */
export type Pump<Item> = readonly [pull: () => Promise<Item[] | undefined>, close: () => void];

/** Runs a job only as far as its consumer asks. What the job gives before it fails is handed over first. */
export const createPump = <Item>(
  [program, host]: Mapping,
  source: unknown,
  options: RunOptions,
  target: (take: (item: Item) => void) => Target,
  pieceBytes?: number,
): Pump<Item> => {
  const { signal } = options;
  const [feed, closeSource] = openSource(source);
  const items: Item[] = [];
  let isClosed = false;

  const close = (): void => {
    signal?.removeEventListener("abort", close);
    if (!isClosed) closeSource();
    isClosed = true;
  };

  async function* run(): AsyncGenerator<Item[], undefined> {
    try {
      signal?.throwIfAborted();
      const job = createJob(program, host, options, [target((item) => items.push(item))]);
      const pace = pacer(job);
      for await (const _step of feed(job, pieceBytes)) {
        await pace();
        if (isClosed) return;
        if (items.length) yield items.splice(0);
      }
      job.finish();
      job.report();
    } finally {
      close();
      if (items.length) yield items;
    }
  }

  const batches = run();
  signal?.addEventListener("abort", close);
  return [async () => (await abortable(batches.next(), signal)).value, close];
};
