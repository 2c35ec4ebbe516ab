// node queue-file.mjs INPUT OUTPUT REJECTS REDIS_PORT [REDIS_HOST]
// Cuts a large file into parts, has queue-worker.mjs map them, and joins the results. They equal those of a single run.
import { execFileSync } from "node:child_process";
import { appendFileSync, mkdtempSync, readFileSync, renameSync, rmSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { Queue, QueueEvents } from "bullmq";

const MAPPER = fileURLToPath(new URL("mappers/shop.mjs", import.meta.url));
const PART_SIZE = process.env.PART_SIZE ?? "64MiB";
const DAY_SECONDS = 24 * 60 * 60;

const [input, output, rejects] = process.argv.slice(2, 5).map((path) => resolve(path));
const [port, host = "127.0.0.1"] = process.argv.slice(5);
const connection = { host, port: Number(port) };

const parts = execFileSync(process.execPath, [MAPPER, input, "--cut", PART_SIZE], { encoding: "utf8" }).trim().split("\n");
// Beside the output, where the workers can write too.
const folder = mkdtempSync(join(dirname(output), ".parts-"));
const tasks = parts.map((part, index) => ({
  name: `part ${index + 1} of ${parts.length}`,
  data: { input, part, output: join(folder, `${index}.csv`), rejects: join(folder, `${index}.rejects.csv`) },
  opts: { attempts: 3, removeOnComplete: { age: DAY_SECONDS } },
}));

/** Only the first part has a header, so the pieces are simply put end to end. */
function joinPieces(kind) {
  const whole = join(folder, kind);
  for (const { data } of tasks) appendFileSync(whole, readFileSync(data[kind]));
  return whole;
}

const queue = new Queue("parts", { connection });
const events = new QueueEvents("parts", { connection });
try {
  await events.waitUntilReady();
  const warnings = new Set();
  for (const job of await queue.addBulk(tasks)) for (const warning of await job.waitUntilFinished(events)) warnings.add(warning);
  for (const warning of warnings) console.error(warning);
  const [joinedOutput, joinedRejects] = ["output", "rejects"].map(joinPieces);
  renameSync(joinedRejects, rejects);
  renameSync(joinedOutput, output);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
} finally {
  await Promise.all([queue.close(), events.close()]);
  rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
}
