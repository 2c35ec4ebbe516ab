import { CHUNK_BYTES, concat, ENCODER, NO_BYTES } from "../../base/bytes.js";
import { messageOf } from "../../base/show.js";
import { validUtf8Length } from "../../base/utf8.js";
import type { Host } from "../../contracts/host.js";
import { damagedGzip } from "../../faults/catalogue/reading.js";
import { failure } from "../../faults/error.js";
import { Heap } from "../../memory/heap.js";
import type { TextViews } from "../../memory/text-window.js";
import { loadKernels } from "../../simd/kernels.js";
import { builtin, called, type Duplex, type SystemError } from "./builtins.js";

export const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

const gzipError = (error: unknown, input: string | undefined): unknown =>
  (error as SystemError | undefined)?.code?.startsWith?.("Z_") ? failure(damagedGzip(messageOf(error)), { input }) : error;

export const writeTo = async (stream: Duplex, chunk: Uint8Array): Promise<void> => {
  await called((done) => stream.write(chunk, done));
};

export const nextTurn = (): Promise<void> => new Promise((resolve) => builtin("timers").setImmediate(resolve));

export async function* unpack(given: AsyncIterable<Uint8Array>, input: string | undefined): AsyncGenerator<Uint8Array> {
  const chunks = (async function* (): AsyncGenerator<Uint8Array> {
    yield* given;
  })();
  let head = NO_BYTES;
  for (let step = await chunks.next(); !step.done; step = await chunks.next()) {
    head = concat(head, step.value);
    if (head.length > 1) break;
  }
  if (!isGzip(head)) {
    yield head;
    return yield* chunks;
  }
  const stream = builtin("zlib").createGunzip({ chunkSize: CHUNK_BYTES });
  const fill = async (): Promise<void> => {
    await writeTo(stream, head);
    for await (const chunk of chunks) await writeTo(stream, concat(chunk));
    stream.end();
  };
  fill().catch((error) => stream.destroy(error));
  try {
    yield* stream;
  } catch (error) {
    throw gzipError(error, input);
  }
}

const { isAscii, isUtf8, Buffer } = builtin("buffer");

function nodeTextViews(memory: ArrayBuffer): TextViews {
  const buffer = Buffer.from(memory);
  return {
    write: (text, start) => buffer.write(text, start),
    utf8: (start, end) => buffer.toString("utf8", start, end),
    singleByte: (start, end) => buffer.toString("latin1", start, end),
  };
}

export const nodeHost: Host = {
  createHeap: () => new Heap(nodeTextViews, loadKernels()),
  isAscii,
  validLength: (bytes) => (isUtf8(bytes) ? bytes.length : validUtf8Length(bytes)),
  westernText: (bytes) => Buffer.from(bytes).toString("latin1"),
  // This is quicker than `encode`, which measures the text first.
  encode(text) {
    const room = new Uint8Array(3 * text.length);
    return room.subarray(0, ENCODER.encodeInto(text, room).written);
  },
  nextTurn,
  unpack,
  unpackWhole(bytes, input) {
    try {
      return isGzip(bytes) ? builtin("zlib").gunzipSync(bytes) : bytes;
    } catch (error) {
      throw gzipError(error, input);
    }
  },
};
