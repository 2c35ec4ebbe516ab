import { CsvmapError } from "../errors.js";
import { CHUNK_BYTES, type Reader } from "../read/reader.js";
import { isGzip } from "../read/signature.js";
import { builtin, called, nodeProcess, systemCause } from "./builtins.js";
import { download, downloadWhole, type FetchRules, isUrl, publicName } from "./download.js";

/** An uncompressed file on disk, which can be read from any position. */
export interface SeekableFile {
  readonly descriptor: number;
  readonly size: number;
}

export interface Input {
  readonly name: string;
  readonly size: number | undefined;
  /** Each chunk is good until the next is asked for. */
  readonly chunks: AsyncIterable<Uint8Array>;
  readonly file?: SeekableFile | undefined;
  close(): void;
}

export const STANDARD_STREAM = "-";

function cannotRead(error: unknown, input: string | undefined): CsvmapError {
  return new CsvmapError("cannot-read", `cannot be read: ${systemCause(error)}`, { input });
}

async function* readChunks(name: string, read: (buffer: Uint8Array) => number | Promise<number>): AsyncGenerator<Uint8Array> {
  const buffer = new Uint8Array(CHUNK_BYTES);
  for (;;) {
    let length: number;
    try {
      length = await read(buffer);
    } catch (error) {
      throw cannotRead(error, name);
    }
    if (length === 0) return;
    yield buffer.subarray(0, length);
  }
}

function fileChunks(name: string, descriptor: number): AsyncGenerator<Uint8Array> {
  return readChunks(name, (buffer) => builtin("fs").readSync(descriptor, buffer, 0, buffer.length, null));
}

function openStandardInput(): Input {
  const fs = builtin("fs");
  const name = "stdin";
  const stats = fs.fstatSync(0);
  if (!stats.isFile()) return { name, size: undefined, chunks: nodeProcess.stdin, close: () => nodeProcess.stdin.destroy() };
  return {
    name,
    size: stats.size,
    chunks: fileChunks(name, 0),
    close() {},
  };
}

async function openPath(name: string): Promise<Input> {
  const fs = builtin("fs");
  const stats = fs.statSync(name, { throwIfNoEntry: false });
  const isFile = stats?.isFile() ?? true;
  // Opening a named pipe waits for its other end.
  const descriptor = isFile ? fs.openSync(name, "r") : await called((done) => fs.open(name, "r", done));
  const close = (): void => fs.closeSync(descriptor);
  if (!isFile)
    return {
      name,
      size: undefined,
      close,
      chunks: readChunks(name, (buffer) => called((done) => fs.read(descriptor, buffer, 0, buffer.length, null, done))),
    };

  const size = stats?.size ?? 0;
  const head = new Uint8Array(2);
  fs.readSync(descriptor, head, 0, head.length, 0);
  return { name, size, chunks: fileChunks(name, descriptor), file: isGzip(head) ? undefined : { descriptor, size }, close };
}

/** Reads straight into the reader's memory, and returns how many bytes there were. */
export function readChunk(reader: Reader, file: SeekableFile, position: number, most: number): number {
  // The output may be appended to this very file. One that claims to be empty, as under /proc, is read to its end.
  const size = file.size > 0 ? Math.min(most, file.size - position) : most;
  const room = reader.room(size);
  let length: number;
  try {
    length = builtin("fs").readSync(file.descriptor, room, 0, size, position);
  } catch (error) {
    throw cannotRead(error, reader.input);
  }
  reader.push(room.subarray(0, length));
  return length;
}

export async function openInput(location: string, rules: FetchRules): Promise<Input> {
  if (isUrl(location)) return { name: publicName(location), ...(await download(location, rules)) };
  try {
    return location === STANDARD_STREAM ? openStandardInput() : await openPath(location);
  } catch (error) {
    throw cannotRead(error, location);
  }
}

/** The inputs' size together, if all are files. A missing one is reported before any work is done. */
export function totalSize(locations: readonly string[]): number | undefined {
  let total = 0;
  for (const location of locations) {
    if (isUrl(location) || location === STANDARD_STREAM) total = Number.NaN;
    else {
      try {
        builtin("fs").accessSync(location, 0);
        total += builtin("fs").statSync(location, { throwIfNoEntry: false })?.size || Number.NaN;
      } catch (error) {
        throw cannotRead(error, location);
      }
    }
  }
  return total || undefined;
}

export async function readWhole(location: string, rules: FetchRules): Promise<Uint8Array> {
  if (isUrl(location)) return (await downloadWhole(location, rules)).bytes;
  try {
    return builtin("fs").readFileSync(location);
  } catch (error) {
    throw cannotRead(error, location);
  }
}
