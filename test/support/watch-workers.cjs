// Counts the writes of worker threads. Load it before a mapper runs, with `require` or `node -r`.
// A worker takes longer to start than a small file takes to map, so the main thread is held until one has had its share.
const fs = require("node:fs");
const threads = require("node:worker_threads");

const SHARE_OF_WRITES = 3;
/** A worker that hangs should fail its test, and not block the runner. */
const LONGEST_HOLD_MS = 30_000;

const sharedNumber = () => new Int32Array(new SharedArrayBuffer(4));

function watchFromMain() {
  const writes = sharedNumber();
  let hasHeld = false;
  threads.Worker = class extends threads.Worker {
    constructor(code, options) {
      const gate = sharedNumber();
      super(code, { ...options, execArgv: ["-r", __filename], workerData: { ...options.workerData, watch: { writes, gate } } });
      // The workers of one file are started together, and the first must leave the others some of it.
      if (hasHeld) return;
      hasHeld = true;
      queueMicrotask(() => (hasHeld = false));
      Atomics.wait(gate, 0, 0, LONGEST_HOLD_MS);
    }
  };
  /** How many writes there were since the last call. */
  const takeWorkerWrites = () => Atomics.exchange(writes, 0, 0);
  const { WORKER_WRITES_FILE } = process.env;
  if (WORKER_WRITES_FILE) process.on("exit", () => fs.writeFileSync(WORKER_WRITES_FILE, String(takeWorkerWrites())));
  module.exports = { takeWorkerWrites, SHARE_OF_WRITES };
}

function watchFromWorker({ writes, gate }) {
  function openGate() {
    Atomics.store(gate, 0, 1);
    Atomics.notify(gate, 0);
  }
  const { writeSync } = fs;
  let ownWrites = 0;
  fs.writeSync = (...args) => {
    Atomics.add(writes, 0, 1);
    if (++ownWrites === SHARE_OF_WRITES) openGate();
    return writeSync(...args);
  };
  process.on("exit", openGate);
}

if (threads.isMainThread) watchFromMain();
else watchFromWorker(threads.workerData.watch);
