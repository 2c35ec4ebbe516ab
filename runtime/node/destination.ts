import { sleep } from "../api/feed.js";
import { concat } from "../bytes.js";
import { CsvmapError } from "../errors.js";
import { CHUNK_BYTES } from "../read/reader.js";
import { builtin, called, type SystemError, systemCause } from "./builtins.js";
import { writeTo } from "./host.js";
import { STANDARD_STREAM } from "./input.js";

/** Where bytes go: write and settle in turn, then close and commit, or else discard. */
export interface Destination {
  readonly name: string;
  /** Set if other threads may write to it, in turn. */
  readonly descriptor?: number | undefined;
  /** Its reader has gone. */
  readonly isAbandoned?: boolean;
  write(bytes: Uint8Array): void;
  /** Waits until what was written has been taken. */
  settle(): Promise<void>;
  close(): Promise<void>;
  commit(): void;
  discard(): void;
}

const MOST_LINKS = 40;

export function cannotWrite(error: unknown, name: string): CsvmapError {
  if (error instanceof CsvmapError) return error;
  return new CsvmapError("cannot-write", `cannot be written: ${systemCause(error)}`, { input: name });
}

function ignoringFailure(work: () => void): void {
  try {
    work();
  } catch {
    // There is nothing more to do about it.
  }
}

export function nowhere(name: string): Destination {
  const done = async (): Promise<void> => {};
  return { name, write() {}, settle: done, close: done, commit() {}, discard() {} };
}

/** The file that a path means, through links, whether or not it exists yet. */
export function realTarget(path: string, links = 0): string {
  const [fs, { basename, dirname, join, resolve }] = [builtin("fs"), builtin("path")];
  let full = resolve(path);
  try {
    full = join(fs.realpathSync(dirname(full)), basename(full));
    const isLink = links < MOST_LINKS && fs.lstatSync(full, { throwIfNoEntry: false })?.isSymbolicLink();
    return isLink ? realTarget(resolve(dirname(full), fs.readlinkSync(full)), links + 1) : full;
  } catch {
    return full;
  }
}

function closer(descriptor: number): () => void {
  let isOpen = true;
  return () => {
    if (!isOpen) return;
    isOpen = false;
    builtin("fs").closeSync(descriptor);
  };
}

export function writeFully(descriptor: number, bytes: Uint8Array, name: string): void {
  try {
    for (let at = 0; at < bytes.length; ) at += builtin("fs").writeSync(descriptor, bytes, at);
  } catch (error) {
    throw cannotWrite(error, name);
  }
}

function regularFile(name: string, descriptor: number, release: () => void): Destination {
  const write = (bytes: Uint8Array): void => writeFully(descriptor, bytes, name);
  return { ...nowhere(name), descriptor, write, close: async () => release(), discard: () => ignoringFailure(release) };
}

/** Written beside the target and then renamed, so the target is whole or as it was. */
function replacedFile(name: string, mode: number | undefined): Destination {
  const [fs, { basename, dirname, join }] = [builtin("fs"), builtin("path")];
  const target = realTarget(name);
  const temporary = join(dirname(target), `.${basename(target).slice(0, 50)}.${Math.random().toString(36).slice(2)}.tmp`);
  if (mode !== undefined) fs.accessSync(target, fs.constants.W_OK);
  const descriptor = fs.openSync(temporary, "wx", mode);
  if (mode !== undefined) ignoringFailure(() => fs.fchmodSync(descriptor, mode));
  const file = regularFile(name, descriptor, closer(descriptor));
  return {
    ...file,
    commit: () => fs.renameSync(temporary, target),
    discard() {
      file.discard();
      ignoringFailure(() => fs.unlinkSync(temporary));
    },
  };
}

/** Keeps copies of what is written until `settle` passes them on. */
function queued(send: (bytes: Uint8Array) => Promise<void>): Pick<Destination, "write" | "settle"> {
  const queue: Uint8Array[] = [];
  const settle = async (): Promise<void> => {
    for (const bytes of queue.splice(0)) await send(bytes);
  };
  return { write: (bytes) => void queue.push(concat([bytes])), settle };
}

/** A pipe or device, written without blocking so that signals are still heard. */
function direct(name: string, descriptor: number, release: () => void): Destination {
  const fs = builtin("fs");
  if (fs.fstatSync(descriptor).isFile()) return regularFile(name, descriptor, release);
  const queue = queued(async (bytes) => {
    for (let at = 0; at < bytes.length && !destination.isAbandoned; ) {
      try {
        at += await called((done) => fs.write(descriptor, bytes.subarray(at), done));
      } catch (error) {
        const { code } = error as SystemError;
        if (code === "EAGAIN") await sleep(1);
        else if (code === "EPIPE" || code === "ECONNRESET" || code === "EOF") destination.isAbandoned = true;
        else throw error;
      }
    }
  });
  const destination = { name, isAbandoned: false, ...queue, close: queue.settle, commit: release, discard: release };
  return destination;
}

function gzipped(inner: Destination): Destination {
  const stream = builtin("zlib").createGzip({ chunkSize: CHUNK_BYTES });
  const copied = (async (): Promise<void> => {
    for await (const chunk of stream) {
      inner.write(chunk);
      await inner.settle();
    }
  })();
  copied.catch(() => {});
  // If the copy fails, its error is the one to tell, and the stream may never answer.
  const queue = queued((bytes) => Promise.race([copied, writeTo(stream, bytes).catch(() => copied)]));
  return {
    name: inner.name,
    ...queue,
    async close() {
      await queue.settle();
      stream.end();
      await copied;
      await inner.close();
    },
    commit: () => inner.commit(),
    discard() {
      stream.destroy();
      inner.discard();
    },
  };
}

const STANDARD_DEVICES = new Map([
  [STANDARD_STREAM, 1],
  ["/dev/stdout", 1],
  ["/dev/stderr", 2],
]);

export function isStandardOutput(path: string): boolean {
  return STANDARD_DEVICES.get(path) === 1;
}

async function openUnpacked(path: string): Promise<Destination> {
  const fs = builtin("fs");
  const standard = STANDARD_DEVICES.get(path);
  if (standard) return direct(standard === 1 ? "stdout" : path, standard, () => {});
  const stats = fs.statSync(path, { throwIfNoEntry: false });
  if (!stats && /[\\/]$/.test(path)) throw new Error("it names a folder");
  if (!stats || (stats.isFile() && !path.startsWith("/dev/fd/"))) return replacedFile(path, stats && stats.mode & 0o777);
  const descriptor = await called((done) => fs.open(path, "a", done));
  return direct(path, descriptor, closer(descriptor));
}

export async function openDestination(path: string): Promise<Destination> {
  const destination = await openUnpacked(path);
  return /\.gz$/i.test(path) ? gzipped(destination) : destination;
}
