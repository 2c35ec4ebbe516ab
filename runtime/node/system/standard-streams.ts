import { builtin, fs, nodeProcess, unless, type Writable } from "./builtins.js";

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;

/** The path that stands for standard input or output. */
export const STANDARD_STREAM = "-";

/** The first test spares most runs the loading of a module. */
export function isTerminal(descriptor: number): boolean {
  return unless(["EBADF"], () => fs.fstatSync(descriptor).isCharacterDevice()) === true && builtin("tty").isatty(descriptor);
}

/** A Windows console takes bytes in its own code page. Node's stream for it converts UTF-8. */
export function windowsConsole(descriptor: number): Writable | undefined {
  if (nodeProcess.platform !== "win32" || (descriptor !== STDOUT && descriptor !== STDERR) || !isTerminal(descriptor))
    return undefined;
  return descriptor === STDOUT ? nodeProcess.stdout : nodeProcess.stderr;
}

export function showsOnTerminal(outputPath: string): boolean {
  return (outputPath === STANDARD_STREAM || outputPath === "/dev/stdout") && isTerminal(STDOUT);
}
