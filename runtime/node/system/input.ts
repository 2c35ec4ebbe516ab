import { CHUNK_BYTES } from "../../base/bytes.js";
import { unreadable } from "../../faults/catalogue/system.js";
import { failure } from "../../faults/error.js";
import type { Reader } from "../../read/reader.js";
import { called, fs, nodeProcess, systemCause } from "./builtins.js";
import { download, downloadWhole, type FetchRules, isUrl } from "./download.js";
import { isGzip } from "./host.js";

/** An uncompressed file on disk, which can be read from any position. */
export interface SeekableFile {
  readonly name: string;
  readonly descriptor: number;
  readonly size: number;
}

export interface Input {
  readonly name: string;
  readonly size?: number | undefined;
  /** Each chunk is good until the next is asked for. */
  readonly chunks: AsyncIterable<Uint8Array>;
  readonly file?: SeekableFile | undefined;
  close(): void;
}

export const STANDARD_STREAM = "-";

const cannotRead = (error: unknown, input: string): never => {
  throw failure(unreadable(systemCause(error)), { input });
};

const reading = <Result>(input: string, work: () => Result): Result => {
  try {
    return work();
  } catch (error) {
    return cannotRead(error, input);
  }
};

/** Only a file is sure not to block. */
async function* readChunks(name: string, descriptor: number, isFile: boolean): AsyncGenerator<Uint8Array> {
  const buffer = new Uint8Array(CHUNK_BYTES);
  for (;;) {
    const length = await called((done) =>
      isFile
        ? done(null, fs.readSync(descriptor, buffer, 0, CHUNK_BYTES, null))
        : fs.read(descriptor, buffer, 0, CHUNK_BYTES, null, done),
    ).catch((error) => cannotRead(error, name));
    if (!length) return;
    yield buffer.subarray(0, length);
  }
}

const openPath = async (name: string): Promise<Input> => {
  const isStandard = name === STANDARD_STREAM;
  const stats = isStandard ? fs.fstatSync(0) : fs.statSync(name);
  const isFile = stats.isFile();
  const size = isFile ? stats.size : undefined;
  if (isStandard)
    return {
      name: "stdin",
      size,
      chunks: isFile ? readChunks("stdin", 0, true) : nodeProcess.stdin,
      close: () => isFile || nodeProcess.stdin.destroy(),
    };
  // Opening a named pipe waits for its other end.
  const descriptor = isFile ? fs.openSync(name, "r") : await called((done) => fs.open(name, "r", done));
  const head = new Uint8Array(2);
  if (isFile) fs.readSync(descriptor, head, 0, 2, 0);
  const file = isFile && !isGzip(head) ? { name, descriptor, size: stats.size } : undefined;
  return { name, size, file, chunks: readChunks(name, descriptor, isFile), close: () => fs.closeSync(descriptor) };
};

/** Reads straight into the reader's memory, and returns how many bytes there were. */
export const readChunk = (reader: Reader, { name, descriptor, size }: SeekableFile, position: number, most: number): number => {
  // The output may be appended to this very file. One that claims to be empty, as under /proc, is read to its end.
  const room = reader.room(size ? Math.min(most, size - position) : most);
  const length = reading(name, () => fs.readSync(descriptor, room, 0, room.length, position));
  reader.push(room.subarray(0, length));
  return length;
};

export const openInput = (location: string, rules: FetchRules): Promise<Input> =>
  isUrl(location) ? download(location, rules) : openPath(location).catch((error) => cannotRead(error, location));

/** The inputs' size together, if all are files. A missing one is reported before any work is done. */
export const totalSize = (locations: readonly string[]): number | undefined => {
  let total = 0;
  for (const location of locations) {
    const isPath = !isUrl(location) && location !== STANDARD_STREAM;
    const size = isPath ? reading(location, () => fs.statSync(location).size) : 0;
    // Pipes and devices claim to be empty.
    total += size > 0 ? size : Number.NaN;
  }
  return Number.isNaN(total) ? undefined : total;
};

export const readWhole = async (location: string, rules: FetchRules): Promise<Uint8Array> =>
  isUrl(location) ? (await downloadWhole(location, rules)).bytes : reading(location, () => fs.readFileSync(location));
