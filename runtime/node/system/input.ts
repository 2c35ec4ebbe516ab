import { CHUNK_BYTES } from "../../base/bytes.js";
import type { Slices } from "../../contracts/formats.js";
import { emptyInput } from "../../faults/catalogue/reading.js";
import { fileShrank, readingNotPermitted, unreadable } from "../../faults/catalogue/system.js";
import { CsvmapError, failure } from "../../faults/error.js";
import { CONTAINER_MARK_BYTES, containerOf } from "../../read/encodings/signature.js";
import type { Reader } from "../../read/reader.js";
import { codeOf, fs, NOT_PERMITTED, nodeProcess, systemCause, tidy } from "./builtins.js";
import { isGzip } from "./compression.js";
import { download, downloadWhole, type FetchRules } from "./download.js";
import { type Identity, identityOf } from "./file-identity.js";
import { OpenFile } from "./open-file.js";
import { hostName } from "./permissions.js";
import { canReadInPlace, readInPlace } from "./piped-input.js";
import { STANDARD_STREAM, STDIN } from "./standard-streams.js";
import { isUrl, publicName } from "./urls.js";

/** An uncompressed file on disk, which can be read from any position. */
export interface SeekableFile {
  readonly name: string;
  readonly descriptor: number;
  /** Where its text begins, which is not 0 for a standard input that has been read from. */
  readonly start: number;
  readonly size: number;
}

export interface Input {
  readonly name: string;
  readonly size?: number | undefined;
  readonly identity?: Identity | undefined;
  /** The encoding that a server says it is in. */
  readonly charset?: string | undefined;
  /** Each chunk is good until the next is asked for. */
  readonly chunks: AsyncIterable<Uint8Array>;
  readonly chunkBytes?: number | undefined;
  /** A file on disk has one of these: the first for text, and the second for a workbook. */
  readonly file?: SeekableFile | undefined;
  readonly slices?: Slices | undefined;
  close(): void;
}

/** What the run knows that bears on how an input is read. */
export interface InputContext {
  /** If the run appends to a file: its size before that. It is read only so far. */
  appendedSize(identity: Identity | undefined): number | undefined;
  /** No other code in this process reads standard input. */
  readonly ownsStandardInput?: boolean | undefined;
}

const NO_RUN: InputContext = { appendedSize: () => undefined };

function cannotRead(error: unknown, input: string): never {
  if (error instanceof CsvmapError) throw error;
  const fault = codeOf(error) === NOT_PERMITTED ? readingNotPermitted(hostName()) : unreadable(systemCause(error));
  throw failure(fault, { input: publicName(input) });
}

function reading<Result>(input: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    return cannotRead(error, input);
  }
}

/** Reads a file up to the size that it had when it was opened. One that claims to be empty, as under /proc, is read to its end. */
export function readAt({ name, descriptor, start, size }: SeekableFile, room: Uint8Array, offset: number): number {
  const wanted = size > 0 ? Math.min(room.length, size - offset) : room.length;
  return reading(name, () => {
    const length = fs.readSync(descriptor, room, 0, wanted, start + offset);
    if (length === 0 && size > 0 && fs.fstatSync(descriptor).size < start + size) throw failure(fileShrank(), { input: name });
    return length;
  });
}

/** Reads straight into the reader's memory, and returns how many bytes there were. */
export function readChunk(reader: Reader, file: SeekableFile, offset: number, most: number): number {
  return reader.fill(file.size > 0 ? Math.min(most, file.size - offset) : most, (room) => readAt(file, room, offset));
}

/** zlib waits for the run between two chunks of its input, so those are large. */
const GZIP_CHUNK_BYTES = 1 << 21;

/** `read` fills the start of a buffer, and gives 0 at the end. */
async function* chunksFrom(
  read: (buffer: Uint8Array, offset: number) => number | Promise<number>,
  size = CHUNK_BYTES,
): AsyncGenerator<Uint8Array> {
  const buffer = new Uint8Array(size);
  for (let offset = 0; ; ) {
    const length = await read(buffer, offset);
    if (length === 0) return;
    offset += length;
    yield buffer.subarray(0, length);
  }
}

function seekableInput(open: OpenFile, file: SeekableFile, identity: Identity | undefined): Input {
  // Asking for the number again refuses a read after the file is closed.
  const read = (buffer: Uint8Array, offset: number): number => readAt({ ...file, descriptor: open.number }, buffer, offset);
  const slice = (start: number, end: number): Uint8Array => {
    const buffer = new Uint8Array(end - start);
    return buffer.subarray(0, read(buffer, start));
  };
  const head = slice(0, CONTAINER_MARK_BYTES);
  const isContainer = containerOf(head) !== undefined;
  const chunkBytes = isGzip(head) ? GZIP_CHUNK_BYTES : CHUNK_BYTES;
  return {
    name: file.name,
    size: file.size,
    identity,
    chunks: chunksFrom(read, chunkBytes),
    chunkBytes,
    file: isGzip(head) || isContainer ? undefined : file,
    slices: isContainer ? { size: file.size, slice } : undefined,
    close: () => open.close(),
  };
}

async function* guarded(name: string, chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  try {
    yield* chunks;
  } catch (error) {
    cannotRead(error, name);
  }
}

function openStandardInput({ appendedSize, ownsStandardInput }: InputContext): Input {
  const name = "stdin";
  const stats = fs.fstatSync(STDIN);
  if (ownsStandardInput && canReadInPlace(stats)) {
    const pipe = readInPlace();
    return { name, chunks: guarded(name, chunksFrom(pipe.read)), close: pipe.close };
  }
  // `process.stdin` would pass a folder off as an empty input.
  if (!stats.isFile() && !stats.isDirectory())
    return { name, chunks: guarded(name, nodeProcess.stdin), close: () => nodeProcess.stdin.destroy() };
  const identity = identityOf(STDIN);
  const read = (buffer: Uint8Array): number => fs.readSync(STDIN, buffer, 0, buffer.length, null);
  const end = appendedSize(identity);
  if (end === undefined) return { name, identity, size: stats.size, chunks: guarded(name, chunksFrom(read)), close() {} };

  // Node cannot ask where a descriptor stands, but reading on to the end shows it.
  const buffer = new Uint8Array(CHUNK_BYTES);
  let start = stats.size;
  for (let length = read(buffer); length > 0; length = read(buffer)) start -= length;
  return seekableInput(new OpenFile(STDIN), { name, descriptor: STDIN, start, size: end - start }, identity);
}

async function openPath(name: string, context: InputContext): Promise<Input> {
  if (name === STANDARD_STREAM) return openStandardInput(context);
  if (!fs.statSync(name).isFile()) {
    const pipe = await OpenFile.open(name, "r");
    const read = (buffer: Uint8Array): Promise<number> =>
      pipe.call((descriptor, done) => fs.read(descriptor, buffer, 0, buffer.length, null, done));
    return { name, chunks: guarded(name, chunksFrom(read)), close: () => pipe.close() };
  }
  const open = new OpenFile(fs.openSync(name, "r"));
  try {
    const identity = identityOf(open.number);
    const sizeBefore = context.appendedSize(identity);
    const size = sizeBefore ?? fs.fstatSync(open.number).size;
    if (sizeBefore === 0) throw failure(emptyInput(0), { input: name });
    return seekableInput(open, { name, descriptor: open.number, start: 0, size }, identity);
  } catch (error) {
    tidy(() => open.close());
    throw error;
  }
}

export async function openInput(location: string, rules: FetchRules, context: InputContext = NO_RUN): Promise<Input> {
  if (isUrl(location)) return download(location, rules);
  const input = await openPath(location, context).catch((error) => cannotRead(error, location));
  // All of it has been read by then, or the run has failed for another reason.
  return { ...input, close: () => tidy(input.close) };
}

/** The inputs' size together, if all are files. A missing one is reported before any work is done. */
export function totalSize(locations: readonly string[]): number | undefined {
  let total = 0;
  for (const location of locations) {
    const isPath = !isUrl(location) && location !== STANDARD_STREAM;
    const size = isPath ? reading(location, () => fs.statSync(location).size) : 0;
    // Pipes and devices claim to be empty.
    total += size > 0 ? size : Number.NaN;
  }
  return Number.isNaN(total) ? undefined : total;
}

export async function readWhole(location: string, rules: FetchRules): Promise<Uint8Array> {
  return isUrl(location) ? (await downloadWhole(location, rules)).bytes : reading(location, () => fs.readFileSync(location));
}
