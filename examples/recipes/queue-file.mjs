// node queue-file.mjs INPUT OUTPUT REJECTS REDIS_PORT [REDIS_HOST]
// Cuts a large file into parts, has queue-worker.mjs map them, and joins the results. They equal those of a single run.
import { execFile } from "node:child_process";
import { randomUUID } from "node:crypto";
import {
  appendFileSync,
  chmodSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { Queue } from "bullmq";

const MAPPER = fileURLToPath(new URL("mappers/shop.mjs", import.meta.url));
const PART_SIZE = process.env.PART_SIZE ?? "64MiB";
/** Redis counts as gone when it has been silent for this long. */
const PATIENCE_MS = Number(process.env.PATIENCE_MS ?? 10_000);
const POLL_MS = 100;
/** Only the jobs of a run that was killed, or that lost Redis, get this old. */
const ONE_DAY = { age: 24 * 60 * 60 };

const [input, output, rejects] = process.argv.slice(2, 5).map((path) => resolve(path));
const [port, host = "127.0.0.1"] = process.argv.slice(5);

// Each call that waits for Redis has a time limit, which tells of a lost connection.
const queue = new Queue("parts", { connection: { host, port: Number(port) } }).on("error", () => {});
const stopped = new AbortController();
const folders = [];
let jobs = [];
let isRedisGone = false;

/** BullMQ itself would wait for ever. */
function fromRedis(answer) {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => {
      isRedisGone = true;
      reject(new Error(`Redis at ${host}:${port} has not answered for ${PATIENCE_MS} ms; start it, and run this again`));
    }, PATIENCE_MS);
    answer.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** Where a path leads, and what tells that file from others under any of its names. */
function locate(path) {
  const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
  if (stats && !stats.isFile()) throw new Error(`${path} is not a regular file`);
  const real = stats ? realpathSync(path) : join(realpathSync(dirname(path)), basename(path));
  return { path: real, identity: stats ? `${stats.dev}:${stats.ino}` : real, mode: stats && Number(stats.mode) & 0o777 };
}

/** Beside the file, because nothing can be renamed into another file system. */
function folderBeside({ path }) {
  const folder = mkdtempSync(join(dirname(path), ".parts-"));
  folders.push(folder);
  return folder;
}

/** Workers may be other users. They can write here, but only the jobs tell the folder's name. */
function folderForWorkers(parent) {
  const folder = join(parent, randomUUID());
  mkdirSync(folder);
  chmodSync(folder, 0o777);
  chmodSync(parent, 0o711);
  return folder;
}

async function cutIntoTasks(folder) {
  const { stdout } = await promisify(execFile)(process.execPath, [MAPPER, input, "--cut", PART_SIZE]);
  const parts = stdout.trim().split("\n");
  return parts.map((part, index) => ({
    name: `part ${index + 1} of ${parts.length}`,
    data: { input, part, output: join(folder, `${index}.csv`), rejects: join(folder, `${index}.rejects.csv`) },
    opts: { jobId: randomUUID(), attempts: 3, removeOnComplete: ONE_DAY, removeOnFail: ONE_DAY },
  }));
}

/** It asks again and again, since an event can be missed while the connection is down. */
async function warningsOf({ id, name }) {
  for (; ; await sleep(POLL_MS)) {
    stopped.signal.throwIfAborted();
    const job = await fromRedis(queue.getJob(id));
    if (!job) throw new Error(`Redis has lost ${name}; run this again`);
    if (job.returnvalue) return job.returnvalue;
    if (job.finishedOn) throw new Error(job.failedReason);
  }
}

/** Only the first part has a header, so the pieces are simply put end to end. */
function joinPieces({ kind, folder, mode }) {
  const whole = join(folder, randomUUID());
  for (const { data } of jobs) appendFileSync(whole, readFileSync(data[kind]));
  if (mode !== undefined) chmodSync(whole, mode);
  return whole;
}

async function mapInParts() {
  const files = [input, output, rejects].map(locate);
  if (new Set(files.map(({ identity }) => identity)).size < files.length)
    throw new Error("INPUT, OUTPUT and REJECTS must be three different files, or one would overwrite another");
  const targets = ["output", "rejects"].map((kind, at) => ({ ...files[at + 1], kind, folder: folderBeside(files[at + 1]) }));
  const tasks = await cutIntoTasks(folderForWorkers(targets[0].folder));
  jobs = await fromRedis(queue.addBulk(tasks));

  const warnings = new Set();
  for (const job of jobs) for (const warning of await warningsOf(job)) warnings.add(warning);
  for (const warning of warnings) console.error(warning);
  const [joinedOutput, joinedRejects] = targets.map(joinPieces);
  renameSync(joinedRejects, targets[1].path);
  renameSync(joinedOutput, targets[0].path);
}

/** A job cannot be removed while a worker has it, so this waits for those. */
async function removeJobs() {
  while (jobs.length > 0 && !isRedisGone) {
    const removed = await fromRedis(Promise.all(jobs.map(({ id }) => queue.remove(id))));
    jobs = jobs.filter((_, index) => !removed[index]);
    if (jobs.length > 0) await sleep(POLL_MS);
  }
}

function fail(error) {
  console.error(error.stderr?.trim() || error.message);
  process.exitCode = 1;
}

process.on("exit", () => {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
});
// A second signal does not wait for the workers.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"])
  process.on(signal, () => (stopped.signal.aborted ? process.exit(1) : stopped.abort(new Error(`stopped by ${signal}`))));

await mapInParts().catch(fail);
await removeJobs().catch(fail);
// Closing the queue would wait for a Redis that is gone.
process.exit();
