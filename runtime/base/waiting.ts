export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** For where nothing can be awaited. */
export function block(milliseconds: number): void {
  const until = Date.now() + milliseconds;
  try {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
  } catch {
    // A page's main thread may not sleep, so it has to watch the clock.
    while (Date.now() < until);
  }
}

/** Rejects with the signal's reason, even while `work` still waits for its source. `dispose` gets a result that comes too late. */
export function abortable<Result>(
  work: Promise<Result>,
  signal: AbortSignal | undefined,
  dispose?: (late: Result) => void,
): Promise<Result> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    signal.addEventListener("abort", abort);
    if (signal.aborted) abort();
    work
      .then((result) => (signal.aborted ? dispose?.(result) : resolve(result)), reject)
      .finally(() => signal.removeEventListener("abort", abort));
  });
}
