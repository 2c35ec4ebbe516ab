import { notInNode } from "../../faults/catalogue/command.js";
import { failure } from "../../faults/error.js";

// The little of Node that a mapper uses, typed here so that it needs no @types/node.
// Modules are fetched on first use, because each import would slow every start.

export interface Stats {
  readonly size: number;
  readonly mode: number;
  readonly uid: number;
  readonly gid: number;
  isFile(): boolean;
  isCharacterDevice(): boolean;
  isDirectory(): boolean;
  isFIFO(): boolean;
  isSocket(): boolean;
}

/** These numbers can be too large for a double. */
export interface ExactStats {
  readonly dev: bigint;
  readonly ino: bigint;
  isFile(): boolean;
}

export interface SystemError extends Error {
  readonly code?: string;
}

type Callback = (error: SystemError | null, result: number) => void;

interface Emitter {
  on(event: string, listener: (value: never) => void): this;
}

export interface Readable extends Emitter, AsyncIterable<Uint8Array> {
  read(): Uint8Array | null;
  destroy(): void;
}

export interface Writable {
  write(chunk: Uint8Array | string, done?: Callback): void;
}

export interface Duplex extends Readable, Writable {
  /** How much of its input a zlib stream has used. */
  readonly bytesWritten: number;
  end(): void;
}

export interface HttpResponse extends Readable {
  readonly statusCode: number;
  readonly headers: {
    readonly [Name in "location" | `content-${"encoding" | "length" | "range" | "type"}` | "transfer-encoding"]?: string;
  };
}

export interface HttpRequest extends Emitter {
  destroy(): void;
}

interface HttpClient {
  get(url: URL, options: { headers: Record<string, string> }): HttpRequest;
}

/** Node has no public way to make a pipe blocking. */
export interface HasHandle {
  readonly _handle?: { setBlocking?(isBlocking: boolean): void } | null | undefined;
}

export interface Socket extends Emitter, HasHandle {
  resume(): void;
  destroy(): void;
}

export interface Thread extends Emitter {
  terminate(): Promise<number>;
}

export interface Port {
  postMessage(message: unknown): void;
  close(): void;
}

interface Modules {
  buffer: {
    isAscii(bytes: Uint8Array): boolean;
    isUtf8(bytes: Uint8Array): boolean;
    Buffer: {
      alloc(size: number): Uint8Array & { write(text: string, start: number): number };
      concat(pieces: readonly Uint8Array[]): Uint8Array;
      from(text: string): Uint8Array;
      from(buffer: ArrayBuffer | Uint8Array): {
        toString(encoding: string, start?: number, end?: number): string;
        write(text: string, start: number): number;
      };
    };
  };
  fs: {
    readonly constants: {
      readonly W_OK: number;
      readonly O_APPEND: number;
      readonly O_WRONLY: number;
      readonly O_NONBLOCK: number;
    };
    accessSync(path: string, mode: number): void;
    chmodSync(path: string, mode: number): void;
    closeSync(file: number): void;
    fchmodSync(file: number, mode: number): void;
    fchownSync(file: number, owner: number, group: number): void;
    fstatSync(file: number): Stats;
    fstatSync(file: number, options: { bigint: true }): ExactStats;
    ftruncateSync(file: number, size: number): void;
    lchownSync(path: string, owner: number, group: number): void;
    linkSync(existing: string, added: string): void;
    open(path: string, flags: string, done: Callback): void;
    openSync(path: string, flags: string | number, mode?: number): number;
    read(file: number, into: Uint8Array, offset: number, length: number, position: null, done: Callback): void;
    readFileSync(path: string): Uint8Array;
    readlinkSync(path: string): string;
    readSync(file: number, into: Uint8Array, offset: number, length: number, position: number | null): number;
    readonly realpathSync: { native(path: string): string };
    renameSync(from: string, to: string): void;
    statSync(path: string): Stats;
    statSync(path: string, options: { bigint: true }): ExactStats;
    unlinkSync(path: string): void;
    write(file: number, bytes: Uint8Array, done: Callback): void;
    writeSync(file: number, bytes: Uint8Array, offset: number): number;
  };
  http: HttpClient;
  https: HttpClient;
  module: { createRequire(from: string): { resolve(name: string): string } };
  net: {
    Socket: new (options: {
      fd: number;
      readable: boolean;
      writable: boolean;
      onread?: { buffer: Uint8Array; callback(length: number): boolean };
    }) => Socket;
  };
  os: {
    readonly constants: { readonly signals: Readonly<Record<string, number>> };
    availableParallelism(): number;
    tmpdir(): string;
  };
  path: {
    readonly sep: string;
    isAbsolute(path: string): boolean;
    basename(path: string): string;
    dirname(path: string): string;
    join(...parts: string[]): string;
  };
  timers: { setImmediate(callback: () => void): void };
  tty: { isatty(file: number): boolean };
  url: { fileURLToPath(url: string): string };
  worker_threads: {
    readonly isMainThread: boolean;
    readonly workerData: unknown;
    MessageChannel: new () => { port1: Port; port2: Port };
    receiveMessageOnPort(port: Port): { message: unknown } | undefined;
    Worker: new (
      script: string,
      options: {
        eval: boolean;
        argv: string[];
        execArgv: string[];
        workerData: unknown;
        transferList: Port[];
        resourceLimits: object;
      },
    ) => Thread;
  };
  zlib: {
    createGunzip(options: { chunkSize: number }): Duplex;
    createGzip(options: { chunkSize: number; level: number }): Duplex;
    createBrotliDecompress(): Duplex;
    createInflate(): Duplex;
    createInflateRaw(): Duplex;
    readonly constants: { readonly Z_SYNC_FLUSH: number };
    deflateRawSync(bytes: Uint8Array, options: { level: number; finishFlush: number }): Uint8Array;
    gzipSync(bytes: Uint8Array, options: { level: number }): Uint8Array;
    gunzipSync(
      bytes: Uint8Array,
      options: { info: true; maxOutputLength?: number | undefined },
    ): { buffer: Uint8Array; engine: Pick<Duplex, "bytesWritten"> };
  };
}

interface Process {
  readonly argv: readonly string[];
  readonly env: { readonly NO_COLOR?: string; readonly TERM?: string; readonly pm_exec_path?: string };
  readonly execPath: string;
  readonly mainModule?: { readonly exports: unknown };
  readonly pid: number;
  readonly platform: string;
  readonly stdin: Readable & HasHandle;
  readonly stdout: Writable & HasHandle & { readonly columns?: number };
  readonly stderr: Writable & HasHandle;
  readonly versions: { readonly bun?: string; readonly deno?: string };
  exitCode: number;
  exit(status: number): never;
  getBuiltinModule(name: string): unknown;
  kill(pid: number, signal: string): void;
  off(signal: string, listener: (signal: string) => void): void;
  on(signal: string, listener: (signal: string) => void): void;
}

function findProcess(): Process {
  const found = (globalThis as unknown as { process?: Process }).process;
  if (typeof found?.getBuiltinModule !== "function") throw failure(notInNode());
  return found;
}

export const nodeProcess = /* @__PURE__ */ findProcess();

export const builtin = <Name extends keyof Modules>(name: Name): Modules[Name] =>
  nodeProcess.getBuiltinModule(`node:${name}`) as Modules[Name];

// Node has always loaded these.
export const fs = /* @__PURE__ */ builtin("fs");
export const paths = /* @__PURE__ */ builtin("path");

export const called = (start: (done: Callback) => void): Promise<number> =>
  new Promise((resolve, reject) => start((error, result) => (error ? reject(error) : resolve(result))));

/** The code for what the permissions of Node or Deno forbid. */
export const NOT_PERMITTED = "ERR_ACCESS_DENIED";

export function codeOf(error: unknown): string | undefined {
  const { name, code } = (error ?? {}) as Partial<SystemError>;
  return name === "NotCapable" ? NOT_PERMITTED : code;
}

/** The ways in which a path can lead to nothing. */
export const NO_SUCH_PATH = ["ENOENT", "ENOTDIR", "ELOOP", "EACCES", "ENAMETOOLONG", NOT_PERMITTED];

/** Gives nothing if the system answers with one of these codes. */
export function unless<Result>(codes: readonly string[], work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (codes.includes(codeOf(error) ?? "")) return undefined;
    throw error;
  }
}

/** For tidying up, when the outcome is settled and a failure could only hide it. Says whether the work was done. */
export function tidy(work: () => void): boolean {
  try {
    work();
    return true;
  } catch (error) {
    if (codeOf(error) === undefined) throw error;
    return false;
  }
}

export async function writeTo(stream: Writable, chunk: Uint8Array): Promise<void> {
  await called((done) => stream.write(chunk, done));
}

export const nextTurn = (): Promise<void> => new Promise((resolve) => builtin("timers").setImmediate(resolve));

/** A system error's cause without its path, which may be a temporary file's: `no space left on device (ENOSPC)`. */
export const systemCause = (error: unknown): string => {
  const { code, message = String(error) } = error as Partial<SystemError>;
  const words = /^\w+: ([^,]+)/.exec(message)?.[1];
  return code && words ? `${words} (${code})` : message;
};
