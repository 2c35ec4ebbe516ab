// node queue-worker.mjs REDIS_PORT [REDIS_HOST]
// Maps the parts that queue-file.mjs hands out. Start one for each core, on machines that see the same files.
import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { UnrecoverableError, Worker } from "bullmq";

const MAPPER = fileURLToPath(new URL("mappers/shop.mjs", import.meta.url));
/** A part whose worker has been silent for this long goes to another. */
const PATIENCE_MS = Number(process.env.PATIENCE_MS ?? 30_000);

const [port, host = "127.0.0.1"] = process.argv.slice(2);
// Whoever joins the parts may be another user. The folder that they are in keeps strangers out.
process.umask(0o022);

/** A mapper's files appear whole or not at all, so it does no harm if a part is mapped twice. */
async function mapPart({ name, data: { input, part, output, rejects } }) {
  console.log(`mapping ${name}`);
  try {
    const args = [MAPPER, input, "--part", part, "-o", output, "--rejects", rejects, "--threads", "1"];
    const { stderr } = await promisify(execFile)(process.execPath, args);
    return stderr.split("\n").filter((line) => line.startsWith("warning") && !line.startsWith("warning[rejected]"));
  } catch (error) {
    // A mapper that was killed may do better next time. One that gave an exit status will not.
    throw typeof error.code === "number" ? new UnrecoverableError(error.stderr.trim()) : error;
  }
}

const options = {
  connection: { host, port: Number(port) },
  lockDuration: PATIENCE_MS,
  stalledInterval: PATIENCE_MS,
  maxStalledCount: 3,
};
new Worker("parts", mapPart, options).on("error", (error) => console.error(error.message));
