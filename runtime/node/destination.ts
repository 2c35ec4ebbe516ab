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
  settle(): Promise<void> | undefined;
  close(): Promise<void> | undefined;
  commit(): void;
  discard(): void;
}

export function cannotWrite(error: unknown, name: string): CsvmapError {
  return error instanceof CsvmapError
    ? error
    : new CsvmapError("cannot-write", `cannot be written: ${systemCause(error)}`, { input: name });
}

function attempt<Result>(name: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw cannotWrite(error, name);
  }
}

export function writeAll(descriptor: number, bytes: Uint8Array, name: string): void {
  const fs = builtin("fs");
  attempt(name, () => {
    for (let at = 0; at < bytes.length; ) at += fs.writeSync(descriptor, bytes.subarray(at));
  });
}

export function nowhere(name: string): Destination {
  return { name, write() {}, settle: () => undefined, close: () => undefined, commit() {}, discard() {} };
}

/** The file that a path means, through links, whether or not it exists yet. */
export function realTarget(path: string, links = 0): string {
  const [fs, { basename, dirname, join, resolve }] = [builtin("fs"), builtin("path")];
  let full = resolve(path);
  try {
    full = join(fs.realpathSync(dirname(full)), basename(full));
    return links > 40 ? full : realTarget(resolve(dirname(full), fs.readlinkSync(full)), links + 1);
  } catch {
    return full;
  }
}

/** Written beside the target and then renamed, so the target is whole or as it was. */
function replacedFile(name: string, mode: number | undefined): Destination {
  const [fs, { basename, dirname, join }] = [builtin("fs"), builtin("path")];
  const target = realTarget(name);
  const temporary = join(dirname(target), `.${basename(target).slice(0, 50)}.${Math.random().toString(36).slice(2)}.tmp`);
  if (mode !== undefined) fs.accessSync(target, fs.constants.W_OK);
  const descriptor = fs.openSync(temporary, "wx", mode);
  let isOpen = true;
  const close = (): undefined => {
    if (!isOpen) return;
    isOpen = false;
    attempt(name, () => fs.closeSync(descriptor));
  };
  const ignoringFailure = (work: () => void): void => {
    try {
      work();
    } catch {
      // There is nothing more to do about it.
    }
  };
  if (mode !== undefined) ignoringFailure(() => fs.fchmodSync(descriptor, mode));
  return {
    ...nowhere(name),
    descriptor,
    write: (bytes) => writeAll(descriptor, bytes, name),
    close,
    commit: () => attempt(name, () => fs.renameSync(temporary, target)),
    discard() {
      ignoringFailure(close);
      ignoringFailure(() => fs.unlinkSync(temporary));
    },
  };
}

/** Keeps copies of what is written until `settle` passes them on. */
function queued(send: (bytes: Uint8Array) => Promise<void>): Pick<Destination, "write"> & { settle(): Promise<void> } {
  let queue: Uint8Array[] = [];
  return {
    write: (bytes) => void queue.push(concat([bytes])),
    async settle() {
      const waiting = queue;
      queue = [];
      for (const bytes of waiting) await send(bytes);
    },
  };
}

/** A pipe or device, written without blocking so that signals are still heard. */
function direct(name: string, descriptor: number, release: () => void): Destination {
  const fs = builtin("fs");
  const plain = { ...nowhere(name), commit: release, discard: release };
  if (fs.fstatSync(descriptor).isFile()) return { ...plain, descriptor, write: (bytes) => writeAll(descriptor, bytes, name) };
  const { write, settle } = queued(async (bytes) => {
    for (let at = 0; at < bytes.length && !destination.isAbandoned; ) {
      try {
        at += await called((done) => fs.write(descriptor, bytes.subarray(at), done));
      } catch (error) {
        const { code } = error as SystemError;
        if (code === "EAGAIN") await sleep(1);
        else if (code === "EPIPE" || code === "ECONNRESET" || code === "EOF") destination.isAbandoned = true;
        else throw cannotWrite(error, name);
      }
    }
  });
  const destination = { ...plain, isAbandoned: false, write, settle, close: settle };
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
  // A failure of the copy is thrown by the next write.
  let fail: (error: unknown) => void = () => {};
  let failure: Promise<never> | undefined;
  copied.catch((error) => {
    failure = copied as Promise<never>;
    fail(error);
  });
  const { write, settle } = queued((bytes) => {
    return (
      failure ??
      new Promise((resolve, reject) => {
        fail = reject;
        writeTo(stream, bytes).then(resolve, () => {});
      })
    );
  });
  return {
    name: inner.name,
    write,
    settle,
    async close() {
      await settle();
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
  let isOpen = true;
  return direct(path, descriptor, () => {
    if (isOpen) fs.closeSync(descriptor);
    isOpen = false;
  });
}

export async function openDestination(path: string): Promise<Destination> {
  try {
    const destination = await openUnpacked(path);
    return /\.gz$/i.test(path) ? gzipped(destination) : destination;
  } catch (error) {
    throw cannotWrite(error, path);
  }
}
