import { builtin, nodeProcess, type Socket, type Stats } from "./builtins.js";
import { STDIN } from "./standard-streams.js";

export interface PipeReader {
  /** Fills the start of the buffer, which must be the same one each time, and gives 0 at the end. */
  read(buffer: Uint8Array): Promise<number>;
  close(): void;
}

/** Bun and Deno have sockets of their own make, which need not wrap a pipe as Node's do. */
export function hasOwnSockets(): boolean {
  return Boolean(nodeProcess.versions.bun ?? nodeProcess.versions.deno);
}

export function canReadInPlace(stats: Stats): boolean {
  return stats.isFIFO() && !hasOwnSockets();
}

let latestSocket: Socket | undefined;

/** What reads standard input in place, or last did. */
export function socketInPlace(): Socket | undefined {
  return latestSocket;
}

/** Reads the pipe into one buffer, where `process.stdin` allocates one for each read. It misses what that stream has already taken. */
export function readInPlace(): PipeReader {
  let socket: Socket | undefined;
  let waiting: { resolve(length: number): void; reject(error: unknown): void };

  /** Returning false pauses the socket, so the buffer stays as it is. */
  function callback(length: number): false {
    waiting.resolve(length);
    return false;
  }

  function read(buffer: Uint8Array): Promise<number> {
    return new Promise((resolve, reject) => {
      waiting = { resolve, reject };
      socket ??= new (builtin("net").Socket)({ fd: STDIN, readable: true, writable: false, onread: { buffer, callback } })
        .on("end", () => waiting.resolve(0))
        .on("error", (error) => waiting.reject(error))
        .on("close", () => waiting.reject(new Error("it was closed before its end")));
      latestSocket = socket;
      socket.resume();
    });
  }

  return { read, close: () => socket?.destroy() };
}
