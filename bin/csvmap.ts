import { reportFailure } from "../runtime/node/command/voice.js";
import { runCommand } from "./commands/run.js";

async function main(argv: readonly string[]): Promise<number> {
  // `run` is the one command whose start-up time counts.
  return argv[0] === "run" ? runCommand(argv.slice(1)) : (await import("./commands/index.js")).dispatch(argv);
}

// If Node runs out of work before the command ends, that must not pass for success.
process.exitCode = 1;
void main(process.argv.slice(2))
  .catch(reportFailure)
  .then((status) => {
    process.exitCode = status;
  });
