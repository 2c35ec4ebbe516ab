import { encode } from "../bytes.js";
import { badOption, CsvmapError } from "../errors.js";
import { type Job, readerFor } from "../map/job.js";
import { hasLoneSurrogate } from "../memory/text.js";
import { feedBytes, feedRecords, type Step } from "./feed.js";

/** A source that has been taken charge of, though it is not yet read. */
export type OpenSource = readonly [feed: (job: Job, pieceBytes?: number) => AsyncGenerator<void>, close: () => void];

/** What any kind of source may have. */
interface Members extends Partial<AsyncIterable<unknown> & Iterable<unknown>> {
  getReader?(): { read(): Promise<Step>; cancel(): Promise<void> };
  /** These are a Node stream's. */
  readonly readableObjectMode?: boolean;
  on(event: string, listener: () => void): void;
  destroy(): void;
}

const ignore = (): void => {};

export const isCsv = (item: unknown): item is string | Uint8Array => typeof item === "string" || item instanceof Uint8Array;

export const toBytes = (csv: string | Uint8Array): Uint8Array => {
  if (typeof csv !== "string") return csv;
  if (hasLoneSurrogate(csv)) throw new CsvmapError("bad-encoding", "the text holds half of a surrogate pair");
  return encode(csv);
};

async function* asBytes(first: Step, next: () => Step | Promise<Step>): AsyncGenerator<Uint8Array> {
  let half = "";
  for (let step = first; !step.done; step = await next()) {
    const { value } = step;
    if (!isCsv(value)) throw badOption("the source cannot mix text and records");
    if (typeof value === "string") {
      // A surrogate pair may straddle two pieces.
      const text = half + value;
      half = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : "";
      yield toBytes(half ? text.slice(0, -1) : text);
    } else yield value;
  }
  yield toBytes(half);
}

/** Unlike with `for await`, closing does not wait for a read that is under way. */
export const openSource = (given: unknown): OpenSource => {
  const isWhole = isCsv(given);
  const source: Members = Object(given instanceof Blob ? given.stream() : isWhole ? [given] : given);
  const isNodeStream = "readableEnded" in source;
  const reader = source.getReader?.();
  const iterator = reader ? undefined : (source[Symbol.asyncIterator]?.() ?? source[Symbol.iterator]?.());
  const next = (): Step | Promise<Step> => reader?.read() ?? iterator!.next();
  // A Node stream's error would end the process. Reading it throws that error later.
  if (isNodeStream) source.on("error", ignore);

  /** Looks at the first item to tell CSV text from records. */
  async function* feed(job: Job, pieceBytes?: number): AsyncGenerator<void> {
    if (!reader && !iterator) throw badOption("the source must be text, bytes, a Blob, a stream or records");
    const first = await next();
    const { done, value } = first;
    const mayBeCsv = isWhole || reader || Symbol.asyncIterator in source;
    if (done ? !reader && source.readableObjectMode !== false : !mayBeCsv || !isCsv(value))
      return yield* feedRecords(job, first, next);
    const whole = isWhole && toBytes(given);
    job.meter.totalBytes = whole ? whole.length : given instanceof Blob ? given.size : undefined;
    const chunks = asBytes(whole ? { value: whole } : first, next);
    yield* feedBytes(job, readerFor(job, typeof value === "string"), chunks, pieceBytes);
  }

  const release = async (): Promise<unknown> => (isNodeStream ? source.destroy() : (reader?.cancel() ?? iterator?.return?.()));
  return [feed, () => release().catch(ignore)];
};
