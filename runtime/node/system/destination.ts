import { CHUNK_BYTES } from "../../base/bytes.js";
import { sleep } from "../../base/waiting.js";
import { lockedFile, unwritable, writingNotPermitted } from "../../faults/catalogue/system.js";
import { CsvmapError, failure } from "../../faults/error.js";
import { builtin, codeOf, fs, NOT_PERMITTED, nodeProcess, systemCause, tidy, writeTo } from "./builtins.js";
import { ZlibStream } from "./compression.js";
import { OpenFile, writeWhole } from "./open-file.js";
import { hostName } from "./permissions.js";
import { windowsConsole } from "./standard-streams.js";
import { publicName } from "./urls.js";
import { writeBehind } from "./write-behind.js";

/** The descriptor of a file that a dry run does not write. */
const NO_FILE = -1;

/** Where bytes go: write and settle in turn, then close, or else abandon. */
export interface Destination {
  readonly name: string;
  /** Set if other threads may write to it, in turn. */
  readonly descriptor?: number | undefined;
  /** Its reader has gone. */
  isAbandoned?: boolean;
  /** Passes on what was written, and waits only while much of it has not been taken. */
  keepUp(): Promise<void>;
  /** Waits until what was written has been taken. */
  settle(): Promise<void>;
  write(bytes: Uint8Array): void;
  close(): Promise<void>;
  /** Lets go of what it holds, whatever has become of the run. */
  release(): void;
}

export function cannotWrite(error: unknown, input: string): CsvmapError {
  if (error instanceof CsvmapError) return error;
  if (codeOf(error) === NOT_PERMITTED) return failure(writingNotPermitted(hostName()), { input: publicName(input) });
  const isLocked = codeOf(error) === "EBUSY" || (codeOf(error) === "EPERM" && nodeProcess.platform === "win32");
  return failure(isLocked ? lockedFile(systemCause(error)) : unwritable(systemCause(error)), { input: publicName(input) });
}

export function isReaderGone(error: unknown): boolean {
  return ["EPIPE", "ECONNRESET", "EOF"].includes(codeOf(error) ?? "");
}

/** A file on disk, which never makes its writer wait. It is written in turn, as writing on another core gains a tenth at most. */
export function regularFile(name: string, file: OpenFile): Destination {
  return {
    name,
    descriptor: file.number,
    write(bytes) {
      try {
        if (file.number !== NO_FILE) writeWhole(file.number, bytes);
      } catch (error) {
        throw cannotWrite(error, name);
      }
    },
    async keepUp() {},
    async settle() {},
    close: async () => file.close(),
    release: () => tidy(() => file.close()),
  };
}

export function nowhere(name: string): Destination {
  return regularFile(name, new OpenFile(NO_FILE));
}

/** A pipe or device, written without blocking so that signals are still heard. */
export function stream(name: string, file: OpenFile): Destination {
  const console = windowsConsole(file.number);
  async function send(bytes: Uint8Array): Promise<void> {
    if (console) return writeTo(console, bytes);
    for (let at = 0; at < bytes.length && !destination.isAbandoned; ) {
      try {
        at += await file.call((descriptor, done) => fs.write(descriptor, bytes.subarray(at), done));
      } catch (error) {
        if (codeOf(error) === "EAGAIN") await sleep(1);
        else if (isReaderGone(error)) destination.isAbandoned = true;
        else throw error;
      }
    }
  }
  const destination: Destination = {
    name,
    ...writeBehind(send),
    close: () => destination.settle().then(() => file.close()),
    release: () => tidy(() => file.close()),
  };
  return destination;
}

export function gzipped(inner: Destination, level: number): Destination {
  const packer = new ZlibStream(builtin("zlib").createGzip({ chunkSize: CHUNK_BYTES, level }));
  async function passOn(packed: AsyncIterable<Uint8Array>): Promise<void> {
    for await (const chunk of packed) {
      inner.write(chunk);
      await inner.settle();
    }
  }
  const { write, keepUp, settle } = writeBehind((bytes) => passOn(packer.push(bytes)));
  return {
    name: inner.name,
    write,
    keepUp,
    settle,
    get isAbandoned() {
      return inner.isAbandoned === true;
    },
    async close() {
      await settle();
      await passOn(packer.end());
      await inner.close();
    },
    release() {
      packer.destroy();
      inner.release();
    },
  };
}
