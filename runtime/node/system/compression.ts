import { CHUNK_BYTES, concat, NO_BYTES } from "../../base/bytes.js";
import { messageOf } from "../../base/show.js";
import { damagedGzip } from "../../faults/catalogue/reading.js";
import { failure } from "../../faults/error.js";
import { builtin, codeOf, type Duplex } from "./builtins.js";

/** A zlib stream that works only while its result is being asked for, so nothing goes on behind a run's back. */
export class ZlibStream {
  private readonly stream: Duplex;
  private error: unknown;
  private hasEnded = false;
  private wake = (): void => {};

  constructor(stream: Duplex) {
    this.stream = stream;
    stream.on("readable", () => this.wake());
    stream.on("error", (error) => {
      this.error = error;
      this.wake();
    });
    stream.on("end", () => {
      this.hasEnded = true;
      this.wake();
    });
  }

  /** How much of its input it has used. It stops at the end of the packed data. */
  get bytesUsed(): number {
    return this.stream.bytesWritten;
  }

  push(chunk: Uint8Array): AsyncGenerator<Uint8Array> {
    let isTaken = false;
    this.stream.write(chunk, (error) => {
      this.error ??= error;
      isTaken = true;
      this.wake();
    });
    return this.outputUntil(() => isTaken);
  }

  end(): AsyncGenerator<Uint8Array> {
    this.stream.end();
    return this.outputUntil(() => this.hasEnded);
  }

  destroy(): void {
    this.stream.destroy();
  }

  private async *outputUntil(isOver: () => boolean): AsyncGenerator<Uint8Array> {
    for (;;) {
      const chunk = this.stream.read();
      if (chunk) yield chunk;
      else if (this.error) throw this.error;
      else if (isOver()) return;
      else
        await new Promise<void>((resolve) => {
          this.wake = resolve;
        });
    }
  }
}

export const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

export function isZlibError(error: unknown): boolean {
  return /^(Z_|ERR__?(ERROR|BROTLI)_)/.test(String(codeOf(error)));
}

function withoutPadding(bytes: Uint8Array): Uint8Array {
  const first = bytes.findIndex((byte) => byte !== 0);
  return first < 0 ? NO_BYTES : bytes.subarray(first);
}

/** zlib stops at zeros after the packed data, and ignores the rest. But more data may follow them, as on a tape. */
export async function* decompress(
  chunks: AsyncIterable<Uint8Array>,
  create: (first: Uint8Array) => Duplex,
): AsyncGenerator<Uint8Array> {
  let stream: ZlibStream | undefined;
  let isBetween = false;
  try {
    for await (let chunk of chunks) {
      if (isBetween) chunk = withoutPadding(chunk);
      while (chunk.length > 0) {
        stream ??= new ZlibStream(create(chunk));
        const before = stream.bytesUsed;
        yield* stream.push(chunk);
        const rest = chunk.subarray(stream.bytesUsed - before);
        isBetween = rest.length > 0;
        if (isBetween) {
          stream.destroy();
          stream = undefined;
        }
        chunk = withoutPadding(rest);
      }
    }
    if (stream) yield* stream.end();
  } finally {
    stream?.destroy();
  }
}

export function deflateBlock(bytes: Uint8Array): Uint8Array {
  const zlib = builtin("zlib");
  return zlib.deflateRawSync(bytes, { level: 1, finishFlush: zlib.constants.Z_SYNC_FLUSH });
}

export const createGunzip = (): Duplex => builtin("zlib").createGunzip({ chunkSize: CHUNK_BYTES });

function gzipError(error: unknown, input: string | undefined): unknown {
  return isZlibError(error) || codeOf(error) === "ERR_BUFFER_TOO_LARGE" ? failure(damagedGzip(messageOf(error)), { input }) : error;
}

/** Unpacks gzip data, and passes on all else. */
export async function* unpack(given: AsyncIterable<Uint8Array>, input: string | undefined): AsyncGenerator<Uint8Array> {
  const source = given[Symbol.asyncIterator]();
  let head = NO_BYTES;
  let hasEnded = false;
  async function* all(): AsyncGenerator<Uint8Array> {
    yield head;
    if (!hasEnded) yield* { [Symbol.asyncIterator]: () => source };
  }
  while (head.length < 2 && !hasEnded) {
    const step = await source.next();
    if (step.done) hasEnded = true;
    else head = concat(head, step.value);
  }
  try {
    yield* isGzip(head) ? decompress(all(), createGunzip) : all();
  } catch (error) {
    throw gzipError(error, input);
  }
}

export function unpackWhole(bytes: Uint8Array, input: string | undefined, mostBytes?: number): Uint8Array {
  if (!isGzip(bytes)) return bytes;
  const parts: Uint8Array[] = [];
  try {
    for (let rest = bytes; rest.length > 0; ) {
      const { buffer, engine } = builtin("zlib").gunzipSync(rest, { info: true, maxOutputLength: mostBytes });
      parts.push(buffer);
      rest = withoutPadding(rest.subarray(engine.bytesWritten));
    }
  } catch (error) {
    throw gzipError(error, input);
  }
  return parts.length === 1 ? parts[0]! : builtin("buffer").Buffer.concat(parts);
}
