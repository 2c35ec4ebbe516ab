import { concat, encode } from "../bytes.js";
import { CsvmapError } from "../errors.js";
import type { Host } from "../host.js";
import { hasLoneSurrogate } from "../memory/text.js";
import { badOption } from "../options.js";
import { isGzip } from "../read/signature.js";

/** What a source turned out to hold. Text is bytes that are known to be UTF-8. */
export type OpenSource =
  | { readonly kind: "bytes" | "text"; readonly chunks: AsyncIterable<Uint8Array>; readonly size: number | undefined }
  | { readonly kind: "records"; readonly records: Iterable<unknown> | AsyncIterable<unknown> };

export function encodeText(text: string): Uint8Array {
  if (hasLoneSurrogate(text)) throw new CsvmapError("bad-encoding", "the text holds half of a surrogate pair");
  return encode(text);
}

function ignoreFailure(work: unknown): void {
  Promise.resolve(work).catch(() => {});
}

/** Unlike `for await`, closing does not wait for a read that is under way. */
function iterate(source: object): { iterator: AsyncIterator<unknown>; close(): void } {
  if ("getReader" in source) {
    const reader = (source as ReadableStream<unknown>).getReader();
    return {
      iterator: { next: () => reader.read() as Promise<IteratorResult<unknown>> },
      close: () => ignoreFailure(reader.cancel()),
    };
  }
  const iterator = (source as AsyncIterable<unknown>)[Symbol.asyncIterator]();
  const release = "readableEnded" in source ? holdSource(source) : () => ignoreFailure(iterator.return?.());
  return { iterator, close: release };
}

async function* startingWith<Item>(first: IteratorResult<Item>, rest: AsyncIterator<Item>): AsyncGenerator<Item> {
  for (let step = first; !step.done; step = await rest.next()) yield step.value;
}

async function* asBytes(items: AsyncIterable<unknown> | Iterable<unknown>): AsyncGenerator<Uint8Array> {
  let half = "";
  for await (const item of items) {
    if (item instanceof Uint8Array) yield item;
    else if (typeof item !== "string") throw badOption("a source cannot mix text with records");
    else {
      // A surrogate pair may straddle two pieces.
      const text = half + item;
      half = /[\ud800-\udbff]$/.test(text) ? text.slice(-1) : "";
      yield encodeText(half ? text.slice(0, -1) : text);
    }
  }
  if (half) yield encodeText(half);
}

/** Takes charge of a source that is not yet read, and returns the means to release it. */
export function holdSource(source: unknown): () => void {
  const held = Object(source) as Partial<{
    on(event: string, listener: () => void): void;
    destroy(): void;
    cancel(): unknown;
    return(): unknown;
  }>;
  // A Node stream's error would end the process. Reading it throws that error later.
  if (held.destroy) held.on?.("error", () => {});
  return () => ignoreFailure(held.destroy ? held.destroy() : held.cancel ? held.cancel() : held.return?.());
}

/** Looks at the first item to tell CSV text from records. `onOpen` gets the means to close it before that. */
export async function openSource(source: unknown, onOpen: (close: () => void) => void): Promise<OpenSource> {
  if (typeof source === "string" || source instanceof Uint8Array) {
    const bytes = typeof source === "string" ? encodeText(source) : source;
    return { kind: bytes === source ? "bytes" : "text", chunks: asBytes([bytes]), size: bytes.length };
  }
  const isIterable =
    typeof source === "object" &&
    source !== null &&
    (Symbol.asyncIterator in source || "getReader" in source || source instanceof Blob);
  if (!isIterable) {
    if (typeof source === "object" && source !== null && Symbol.iterator in source)
      return { kind: "records", records: source as Iterable<unknown> };
    throw badOption("the source must be text, bytes, a Blob, a stream, or an iterable of records");
  }
  const { iterator, close } = iterate(source instanceof Blob ? source.stream() : source);
  onOpen(close);
  const first = await iterator.next();
  const items = startingWith(first, iterator);
  const isByteStream =
    source instanceof Blob || "getReader" in source || (source as { readableObjectMode?: boolean }).readableObjectMode === false;
  if (first.done ? !isByteStream : typeof first.value !== "string" && !(first.value instanceof Uint8Array))
    return { kind: "records", records: items };
  return {
    kind: typeof first.value === "string" ? "text" : "bytes",
    chunks: asBytes(items),
    size: source instanceof Blob ? source.size : undefined,
  };
}

/** Unpacks gzip where the host can. */
export async function* unpack(
  host: Host,
  chunks: AsyncIterable<Uint8Array>,
  input: string | undefined,
): AsyncGenerator<Uint8Array> {
  const iterator = chunks[Symbol.asyncIterator]();
  let first = await iterator.next();
  while (!first.done && first.value.length < 2) {
    const start = concat([first.value]);
    const more = await iterator.next();
    first = { value: more.done ? start : concat([start, more.value]) };
    if (more.done) break;
  }
  const all = startingWith(first, iterator);
  yield* !first.done && isGzip(first.value) && host.gunzip ? host.gunzip(all, input) : all;
}
