import { concat } from "../bytes.js";
import { CsvmapError, messageOf } from "../errors.js";
import type { Host } from "../host.js";
import { CHUNK_BYTES } from "../read/reader.js";
import { builtin, type Duplex, type SystemError } from "./builtins.js";

function gzipError(error: unknown, input: string | undefined): unknown {
  if (!(error as SystemError | undefined)?.code?.startsWith?.("Z_")) return error;
  return new CsvmapError("bad-gzip", `the gzip data is cut short or damaged: ${messageOf(error)}`, { input });
}

export function writeTo(stream: Duplex, chunk: Uint8Array): Promise<void> {
  return new Promise((resolve, reject) => stream.write(chunk, (error) => (error ? reject(error) : resolve())));
}

async function* gunzip(chunks: AsyncIterable<Uint8Array>, input: string | undefined): AsyncGenerator<Uint8Array> {
  const stream = builtin("zlib").createGunzip({ chunkSize: CHUNK_BYTES });
  const fill = async (): Promise<void> => {
    for await (const chunk of chunks) await writeTo(stream, concat([chunk]));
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

export const nodeHost: Host = {
  isAscii,
  isUtf8,
  textViews(memory) {
    const buffer = Buffer.from(memory);
    return {
      write: (text, start) => buffer.write(text, start),
      utf8: (start, end) => buffer.toString("utf8", start, end),
      singleByte: (start, end) => buffer.toString("latin1", start, end),
    };
  },
  nextTurn: () => new Promise((resolve) => builtin("timers").setImmediate(resolve)),
  gunzip,
  gunzipWhole(bytes, input) {
    try {
      return builtin("zlib").gunzipSync(bytes);
    } catch (error) {
      throw gzipError(error, input);
    }
  },
};
