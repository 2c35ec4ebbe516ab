// Node's streams make a pipe non-blocking, for every process that shares it. Node undoes that when it exits, but not when it dies of a signal.

import { decode } from "../../base/bytes.js";
import { builtin, fs, type HasHandle, NO_SUCH_PATH, nodeProcess, tidy, unless } from "./builtins.js";
import { hasOwnSockets, socketInPlace } from "./piped-input.js";
import { STDERR, STDIN, STDOUT } from "./standard-streams.js";

function isPipe(descriptor: number): boolean {
  const stats = fs.fstatSync(descriptor);
  return stats.isFIFO() || stats.isSocket();
}

/** Only Linux tells. Elsewhere a pipe is taken to be as a shell makes it. */
function isBlocking(descriptor: number): boolean {
  const facts = unless(NO_SUCH_PATH, () => decode(fs.readFileSync(`/proc/self/fdinfo/${descriptor}`)));
  const flags = /^flags:\s*([0-7]+)/m.exec(facts ?? "")?.[1] ?? "0";
  return (Number.parseInt(flags, 8) & fs.constants.O_NONBLOCK) === 0;
}

/** A descriptor can have only one handle at work, and a stream that has ended has none. */
function handleOf(descriptor: number): HasHandle["_handle"] {
  if (descriptor !== STDIN) return (descriptor === STDOUT ? nodeProcess.stdout : nodeProcess.stderr)._handle;
  return (
    socketInPlace()?._handle ??
    nodeProcess.stdin._handle ??
    new (builtin("net").Socket)({ fd: STDIN, readable: false, writable: false })._handle
  );
}

/** Notes which of the standard streams are blocking pipes, and returns what makes them so again. */
export function noteBlockingPipes(): () => void {
  const isAtRisk = nodeProcess.platform !== "win32" && !hasOwnSockets();
  const pipes: number[] = [];
  // A stream that cannot be examined is no reason to stop a run, which may not even use it.
  for (const descriptor of isAtRisk ? [STDIN, STDOUT, STDERR] : [])
    tidy(() => {
      if (isPipe(descriptor) && isBlocking(descriptor)) pipes.push(descriptor);
    });
  return () => {
    for (const descriptor of pipes) tidy(() => handleOf(descriptor)?.setBlocking?.(true));
  };
}
