import { encode, NO_BYTES } from "../../base/bytes.js";
import { block } from "../../base/waiting.js";
import { codeOf, fs, nodeProcess } from "../system/builtins.js";
import { cannotWrite, isReaderGone } from "../system/destination.js";
import { isWithoutPrompt } from "../system/permissions.js";
import { isTerminal, STDERR, windowsConsole } from "../system/standard-streams.js";

const COLOURS = { error: "1;31", warning: "1;33", note: "1;36", strong: "1", faint: "2", good: "1;32" };

function terminalKind(): string | undefined {
  return isWithoutPrompt({ name: "env", variable: "TERM" }) ? nodeProcess.env.TERM : undefined;
}

export const takesControlCodes = (descriptor: number): boolean => isTerminal(descriptor) && terminalKind() !== "dumb";

export type Paint = (style: keyof typeof COLOURS, text: string) => string;

export const painter = (descriptor: number): Paint => {
  const isColoured = !nodeProcess.env.NO_COLOR && takesControlCodes(descriptor);
  return (style, text) => (isColoured ? `\x1b[${COLOURS[style]}m${text}\x1b[0m` : text);
};

/** Makes control characters visible, so that users' text cannot drive the terminal. */
export const printable = (text: string): string =>
  text.replace(/[^\P{Cc}\n]/gu, (control) => (control < " " ? String.fromCharCode(0x2400 + control.charCodeAt(0)) : "␦"));

/** Writes at once, so that messages keep their order and outlive a signal. */
export function emit(descriptor: number, text: string): void {
  const console = windowsConsole(descriptor);
  console?.write(text);
  const bytes = console ? NO_BYTES : encode(text);
  for (let at = 0; at < bytes.length; ) {
    try {
      at += fs.writeSync(descriptor, bytes, at);
    } catch (error) {
      if (codeOf(error) === "EAGAIN") block(1);
      // A message that cannot be told changes no result, and a reader that has gone wants no more.
      else if (descriptor === STDERR || isReaderGone(error)) return;
      else throw cannotWrite(error, "stdout");
    }
  }
}

export const report = (level: "error" | "warning" | "note", code: string | undefined, message: string): void => {
  emit(STDERR, `${painter(STDERR)(level, code && level !== "note" ? `${level}[${code}]` : level)}: ${printable(message)}\n`);
};

const DOUBLE_WIDTH =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}\p{Emoji_Presentation}]/u;

const characterWidth = (character: string): number => (/[\p{M}\p{Cf}]/u.test(character) ? 0 : DOUBLE_WIDTH.test(character) ? 2 : 1);
/** How many places of a terminal the text takes. */
export const widthOf = (text: string): number => [...text].reduce((width, character) => width + characterWidth(character), 0);
