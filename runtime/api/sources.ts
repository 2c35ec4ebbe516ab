import { looksLikePath } from "../base/names.js";
import type { InputReader, ReaderRequest } from "../contracts/formats.js";
import { pathAsSource } from "../faults/catalogue/columns.js";
import { mixedSource, notSource } from "../faults/catalogue/options.js";
import { failure } from "../faults/error.js";
import { type Feed, feedBytes, feedRecords, type NextStep, type SourceStep } from "../job/feed.js";
import type { Job } from "../job/job.js";
import { toBytes } from "../memory/text.js";

/** A source that has been taken charge of, though it is not yet read. */
export interface OpenSource {
  feed(job: Job, pieceBytes?: number): Feed;
  /** Unlike with `for await`, this does not wait for a read that is under way. */
  close(): void;
}

/** One way of taking items, whatever kind of source gives them. */
interface Items {
  readonly next: NextStep;
  /** Its items are CSV if the first is. Those of a plain iterable are always records. */
  readonly mayBeCsv: boolean;
  /** With no item at all, it is an empty file, and not a table without rows. */
  readonly isSurelyCsv: boolean;
  readonly size?: number;
  release(): unknown;
}

interface NodeStream extends AsyncIterable<unknown> {
  readonly readableObjectMode: boolean;
  /** Only a server's request has both. */
  readonly method?: unknown;
  readonly httpVersion?: unknown;
  iterator(options: { destroyOnReturn: boolean }): AsyncIterator<unknown>;
  resume(): void;
  on(event: "error", listener: () => void): void;
  destroy(): void;
}

export function isCsv(item: unknown): item is string | Uint8Array {
  // Under Jest, Node's buffers come from another realm, so `instanceof` would miss them.
  return typeof item === "string" || (ArrayBuffer.isView(item) && (item as Uint8Array)[Symbol.toStringTag] === "Uint8Array");
}

/** Puts a view on an `ArrayBuffer`, which may be another realm's. */
export function viewed(source: unknown): unknown {
  return Object.prototype.toString.call(source) === "[object ArrayBuffer]" ? new Uint8Array(source as ArrayBuffer) : source;
}

/** A reader for CSV that is, or begins with, this piece. */
export function readerFor(job: Job, piece: unknown, isWhole: boolean, changes: Partial<ReaderRequest> = {}): InputReader {
  if (typeof piece !== "string") return job.reader(undefined, changes);
  if (isWhole && looksLikePath(piece)) job.state.warn(pathAsSource());
  return job.stringReader(changes);
}

function iteratorItems(iterator: Iterator<unknown> | AsyncIterator<unknown>, mayBeCsv: boolean): Items {
  return { next: () => iterator.next(), release: () => iterator.return?.(), mayBeCsv, isSurelyCsv: false };
}

function webStreamItems(stream: ReadableStream): Items {
  const reader = stream.getReader();
  return { next: () => reader.read(), release: () => reader.cancel(), mayBeCsv: true, isSurelyCsv: true };
}

/** Destroying a request would reset its connection, which the answer still needs. The rest of its body is thrown away instead. */
function requestItems(request: NodeStream): Items {
  const iterator = request.iterator({ destroyOnReturn: false });
  const release = async (): Promise<void> => {
    await iterator.return?.();
    request.resume();
  };
  return { ...iteratorItems(iterator, true), release, isSurelyCsv: true };
}

function nodeStreamItems(stream: NodeStream): Items {
  // Unheard, its error would end the process. Reading the stream throws that error later.
  stream.on("error", () => {});
  if (typeof stream.method === "string" && typeof stream.httpVersion === "string") return requestItems(stream);
  const items = iteratorItems(stream[Symbol.asyncIterator](), true);
  return { ...items, release: () => stream.destroy(), isSurelyCsv: stream.readableObjectMode === false };
}

/** Nothing if it is no source. */
function itemsOf(given: unknown): Items | undefined {
  if (isCsv(given)) return iteratorItems([given].values(), true);
  if (given instanceof Blob) return { ...webStreamItems(given.stream()), size: given.size };
  const source = Object(given);
  if ("getReader" in source) return webStreamItems(source);
  if ("readableEnded" in source) return nodeStreamItems(source);
  if (Symbol.asyncIterator in source) return iteratorItems(source[Symbol.asyncIterator](), true);
  return Symbol.iterator in source ? iteratorItems(source[Symbol.iterator](), false) : undefined;
}

async function* asBytes(first: SourceStep, next: NextStep): AsyncGenerator<Uint8Array> {
  let half = "";
  for (let step = first; !step.done; step = await next()) {
    const { value } = step;
    if (!isCsv(value)) throw failure(mixedSource());
    if (typeof value === "string") {
      // A surrogate pair may straddle two pieces.
      const text = half + value;
      half = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : "";
      yield toBytes(half ? text.slice(0, -1) : text);
    } else yield value;
  }
  yield toBytes(half);
}

export function openSource(source: unknown): OpenSource {
  const given = viewed(source);
  const items = itemsOf(given);

  /** Looks at the first item to tell CSV text from records. */
  async function* feed(job: Job, pieceBytes?: number): Feed {
    if (!items) throw failure(notSource());
    const first = await items.next();
    const givesCsv = first.done ? items.isSurelyCsv : items.mayBeCsv && isCsv(first.value);
    if (!givesCsv) return yield* feedRecords(job, first, items.next);
    const whole = isCsv(given) ? toBytes(given) : undefined;
    job.meter.totalBytes = whole?.length ?? items.size;
    const reader = readerFor(job, first.value, whole !== undefined);
    const chunks = asBytes(whole ? { value: whole } : first, items.next);
    yield* feedBytes(job, reader, { chunks, pieceBytes, slices: await job.program.formats.slicesOf?.(whole ?? given) });
  }

  const release = async (): Promise<unknown> => items?.release();
  // The run has its result or its error by then, so there is no one to tell if the source fails to close.
  return { feed, close: () => void release().catch(() => {}) };
}
