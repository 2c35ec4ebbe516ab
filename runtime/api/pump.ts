import type { Host } from "../host.js";
import { Job, type Target } from "../map/job.js";
import type { Program } from "../program.js";
import type { RunOptions } from "../public-types.js";
import { abortable, feedSource, type Meter, pacer, reportProgress } from "./feed.js";
import { holdSource, openSource } from "./sources.js";

export interface Mapping {
  readonly program: Program;
  readonly host: Host;
}

/** Runs a job only as far as its consumer asks. What the job gives before it fails is handed over first. */
export class Pump<Item> {
  private items: Item[] = [];
  private failure: { error: unknown } | undefined;
  private isOver = false;
  private closeSource: (() => void) | undefined;
  private readonly steps: AsyncGenerator<void>;
  private readonly signal: AbortSignal | undefined;
  private readonly onAbort = (): void => this.close();

  constructor(
    mapping: Mapping,
    source: unknown,
    options: RunOptions,
    target: (take: (item: Item) => void) => Target,
    pieceBytes?: number,
  ) {
    this.closeSource = holdSource(source);
    this.signal = options.signal;
    this.signal?.addEventListener("abort", this.onAbort);
    this.steps = this.run(mapping, source, options, () => target((item) => this.items.push(item)), pieceBytes);
  }

  /** The next items, or none at the end. */
  async pull(): Promise<Item[]> {
    try {
      while (this.items.length === 0 && !this.isOver) if ((await abortable(this.steps.next(), this.signal)).done) this.close();
    } catch (error) {
      this.failure = { error };
      this.close();
    }
    this.signal?.throwIfAborted();
    const { items, failure } = this;
    this.items = [];
    if (items.length > 0 || !failure) return items;
    this.failure = undefined;
    throw failure.error;
  }

  /** Releases the source. */
  close(): void {
    this.isOver = true;
    this.signal?.removeEventListener("abort", this.onAbort);
    this.closeSource?.();
    this.closeSource = undefined;
    this.steps.return(undefined).catch(() => {});
  }

  private async *run(
    { program, host }: Mapping,
    source: unknown,
    options: RunOptions,
    target: () => Target,
    pieceBytes?: number,
  ): AsyncGenerator<void> {
    const opened = await openSource(source, (close) => {
      this.closeSource = close;
    });
    const job = new Job(program, host, options, [target()]);
    const meter: Meter = { bytes: 0, totalBytes: undefined };
    const pace = pacer(job, meter);
    for await (const _step of feedSource(job, opened, meter, pieceBytes)) {
      await pace();
      if (this.items.length > 0) yield;
    }
    job.finish();
    reportProgress(job, meter);
  }
}
