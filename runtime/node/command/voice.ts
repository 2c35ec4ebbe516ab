import { kebabCase } from "../../base/show.js";
import { describeError, faultOf } from "../../faults/error.js";
import { ANY_VALUE, type Fault, levelOf } from "../../faults/fault.js";
import { describeFault, type Setting, type Voice } from "../../faults/wording.js";
import { FLAG_NAMES } from "./flags.js";
import { report } from "./terminal.js";

function forShell(text: string): string {
  return /^[\w,.:/=+-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

function joinNames(names: readonly string[]): string {
  return names.map((name) => (/[",]/.test(name) ? `"${name.replaceAll('"', '""')}"` : name)).join(",");
}

function asTyped({ name, value }: Setting): string {
  if (value === ANY_VALUE || value === true) return name;
  if (value === false) return name.replace("--", "--no-");
  if (typeof value !== "object") return `${name} ${forShell(String(value))}`;
  if (Array.isArray(value)) return `${name} ${forShell(joinNames(value))}`;
  return Object.entries(value)
    .map(([key, text]) => `${name} ${forShell(`${key}=${text}`)}`)
    .join(" ");
}

/** A flag whose value the user must choose would seem to take the next flag for it. */
function withOpenValuesLast(settings: readonly Setting[]): Setting[] {
  return [...settings.filter(({ value }) => value !== ANY_VALUE), ...settings.filter(({ value }) => value === ANY_VALUE)];
}

export const FLAG_VOICE: Voice = {
  nameOf(option) {
    const key = option.replace(/^\w+\./, "");
    return `--${option.startsWith("output.") ? "out-" : ""}${FLAG_NAMES[key] ?? kebabCase(key)}`;
  },
  instruct: (settings) => `Use ${withOpenValuesLast(settings).map(asTyped).join(" ")}`,
};

/** Prints an error without its stack, and returns the exit status. */
export function reportFailure(error: unknown, voice = FLAG_VOICE): number {
  const code = faultOf(error)?.code;
  report("error", code, describeError(error, voice));
  return code === "bad-option" ? 2 : 1;
}

/** Tells of a warning or a note. */
export function reportFault(fault: Fault, voice: Voice = FLAG_VOICE): void {
  report(levelOf(fault), fault.code, describeFault(fault, voice));
}
