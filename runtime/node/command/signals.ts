import { builtin, nodeProcess, tidy } from "../system/builtins.js";
import { noteBlockingPipes } from "../system/shared-pipes.js";

/** Those that end a process and that it can hear. Each system has only some of them. */
const ENDING_SIGNALS = [
  "SIGINT",
  "SIGTERM",
  "SIGHUP",
  "SIGQUIT",
  "SIGBREAK",
  "SIGALRM",
  "SIGXCPU",
  "SIGVTALRM",
  "SIGPWR",
  "SIGUSR2",
];

/** Does the work, but on a signal cleans up and then dies of that signal, as the shell expects. */
export async function withSignals<Result>(cleanUp: (signal: string) => void, work: () => Promise<Result>): Promise<Result> {
  const restorePipes = noteBlockingPipes();
  function stopListening(): void {
    for (const signal of ENDING_SIGNALS) nodeProcess.off(signal, stop);
  }
  function stop(signal: string): never {
    cleanUp(signal);
    stopListening();
    restorePipes();
    tidy(() => nodeProcess.kill(nodeProcess.pid, signal));
    // A container's first process survives that, and so does one in which other code listens too.
    return nodeProcess.exit(128 + builtin("os").constants.signals[signal]!);
  }
  for (const signal of ENDING_SIGNALS) nodeProcess.on(signal, stop);
  return work().finally(stopListening);
}
