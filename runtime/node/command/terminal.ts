import { encode } from "../../base/bytes.js";
import { block } from "../../base/waiting.js";
import { builtin, codeOf, fs, nodeProcess, unless } from "../system/builtins.js";

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;

const COLOURS = { error: "1;31", warning: "1;33", note: "1;36", strong: "1", faint: "2", good: "1;32" };

/** The first test spares most runs the loading of a module. */
export const isTerminal = (descriptor: number): boolean =>
  unless(["EBADF"], () => fs.fstatSync(descriptor).isCharacterDevice()) === true && builtin("tty").isatty(descriptor);

export const takesControlCodes = (descriptor: number): boolean => nodeProcess.env.TERM !== "dumb" && isTerminal(descriptor);

export type Paint = (style: keyof typeof COLOURS, text: string) => string;

export const painter = (descriptor: number): Paint => {
  const isColoured = !nodeProcess.env.NO_COLOR && takesControlCodes(descriptor);
  return (style, text) => (isColoured ? `\x1b[${COLOURS[style]}m${text}\x1b[0m` : text);
};

/** Makes control characters visible, so that users' text cannot drive the terminal. */
export const printable = (text: string): string =>
  text.replace(/[^\P{Cc}\n]/gu, (control) => (control < " " ? String.fromCharCode(0x2400 + control.charCodeAt(0)) : "␦"));

/** Writes at once, so that messages keep their order and outlive a signal. A reader that has gone is no error. */
export const emit = (descriptor: number, text: string): void => {
  const bytes = encode(text);
  for (let at = 0; at < bytes.length; ) {
    try {
      at += fs.writeSync(descriptor, bytes, at);
    } catch (error) {
      if (codeOf(error) !== "EAGAIN") return;
      block(1);
    }
  }
};

export const report = (level: "error" | "warning" | "note", code: string | undefined, message: string): void => {
  emit(STDERR, `${painter(STDERR)(level, code && level !== "note" ? `${level}[${code}]` : level)}: ${printable(message)}\n`);
};
