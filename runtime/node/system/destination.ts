import { CHUNK_BYTES, concat } from "../../base/bytes.js";
import { sleep } from "../../base/waiting.js";
import { unwritable } from "../../faults/catalogue/system.js";
import { CsvmapError, failure } from "../../faults/error.js";
import { builtin, called, fs, NO_SUCH_PATH, paths, type SystemError, systemCause, unless } from "./builtins.js";
import { writeTo } from "./host.js";
import { STANDARD_STREAM } from "./input.js";

/** The descriptor of a file that a dry run does not write. */
const NO_FILE = -1;
const MOST_LINKS = 40;

/** Where bytes go: write and settle in turn, then close and commit, or else discard. */
export interface Destination {
  readonly name: string;
  /** Set if other threads may write to it, in turn. */
  readonly descriptor?: number;
  /** Its reader has gone. */
  isAbandoned?: boolean;
  write(bytes: Uint8Array): void;
  /** Waits until what was written has been taken. */
  settle?(): Promise<void>;
  close?(): Promise<void> | void;
  commit?(): void;
  discard?(): void;
}

export const cannotWrite = (error: unknown, input: string): CsvmapError =>
  error instanceof CsvmapError ? error : failure(unwritable(systemCause(error)), { input });

/** The file that a path means, through links, whether or not it exists yet. */
export const realTarget = (path: string, links = 0): string => {
  const full = paths.resolve(path);
  const folder = unless(NO_SUCH_PATH, () => fs.realpathSync(paths.dirname(full))) ?? paths.dirname(full);
  const link = links < MOST_LINKS && unless([...NO_SUCH_PATH, "EINVAL"], () => fs.readlinkSync(full));
  return link ? realTarget(paths.resolve(folder, link), links + 1) : paths.resolve(folder, paths.basename(full));
};

const closer = (descriptor: number): (() => void) => {
  let calls = 0;
  return () => calls++ || fs.closeSync(descriptor);
};

export const regularFile = (name: string, descriptor: number): Destination => ({
  name,
  descriptor,
  write(bytes) {
    try {
      for (let at = 0; at < bytes.length && descriptor !== NO_FILE; ) at += fs.writeSync(descriptor, bytes, at);
    } catch (error) {
      throw cannotWrite(error, name);
    }
  },
});

export const nowhere = (name: string): Destination => regularFile(name, NO_FILE);

/** Written beside the target and then renamed, so the target is whole or as it was. */
const replacedFile = (name: string, mode: number | undefined): Destination => {
  const target = realTarget(name);
  const unique = Math.random().toString(36).slice(2);
  const temporary = paths.resolve(paths.dirname(target), `.${paths.basename(target).slice(0, 50)}.${unique}.tmp`);
  if (mode !== undefined) fs.accessSync(target, fs.constants.W_OK);
  const descriptor = fs.openSync(temporary, "wx", mode);
  const close = closer(descriptor);
  if (mode !== undefined) unless(["EPERM", "ENOTSUP"], () => fs.fchmodSync(descriptor, mode));
  return {
    ...regularFile(name, descriptor),
    close,
    commit: () => fs.renameSync(temporary, target),
    discard() {
      close();
      unless(NO_SUCH_PATH, () => fs.unlinkSync(temporary));
    },
  };
};

/** Keeps copies of what is written until `settle` passes them on. */
const queued = (name: string, send: (bytes: Uint8Array) => Promise<void>): Destination => {
  const queue: Uint8Array[] = [];
  const settle = async (): Promise<void> => {
    for (const bytes of queue.splice(0)) await send(bytes);
  };
  return { name, write: (bytes) => queue.push(concat(bytes)), settle, close: settle };
};

/** A pipe or device, written without blocking so that signals are still heard. */
const direct = (name: string, descriptor: number): Destination => {
  if (fs.fstatSync(descriptor).isFile()) return regularFile(name, descriptor);
  const destination = queued(name, async (bytes) => {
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
  return destination;
};

const gzipped = (inner: Destination): Destination => {
  const stream = builtin("zlib").createGzip({ chunkSize: CHUNK_BYTES });
  const copied = (async (): Promise<void> => {
    for await (const chunk of stream) {
      inner.write(chunk);
      await inner.settle?.();
    }
  })();
  copied.catch(() => {});
  // If the copy fails, its error is the one to tell, and the stream may never answer.
  const queue = queued(inner.name, (bytes) => Promise.race([copied, writeTo(stream, bytes).catch(() => copied)]));
  return {
    ...queue,
    async close() {
      await queue.settle?.();
      stream.end();
      await copied;
      await inner.close?.();
    },
    commit: () => inner.commit?.(),
    discard() {
      stream.destroy();
      inner.discard?.();
    },
  };
};

export const isStandardOutput = (path: string): boolean => path === STANDARD_STREAM || path === "/dev/stdout";

const openUnpacked = async (path: string): Promise<Destination> => {
  if (isStandardOutput(path)) return direct("stdout", 1);
  if (path === "/dev/stderr") return direct(path, 2);
  const stats = fs.statSync(path, { throwIfNoEntry: false });
  if (!stats && /[\\/]$/.test(path)) throw new Error("it names a folder");
  if (!stats || (stats.isFile() && !path.startsWith("/dev/fd/"))) return replacedFile(path, stats && stats.mode & 0o777);
  const descriptor = await called((done) => fs.open(path, "a", done));
  const close = closer(descriptor);
  return Object.assign(direct(path, descriptor), { commit: close, discard: close });
};

export const openDestination = async (path: string): Promise<Destination> => {
  const destination = await openUnpacked(path);
  return /\.gz$/i.test(path) ? gzipped(destination) : destination;
};
