// What only the command line can say. These alone may speak of flags.

import { show } from "../../base/show.js";
import type { Summary } from "../../public-types.js";
import { Fault } from "../fault.js";
import { badOption } from "./options.js";

export function unknownFlag(typed: string, near: string | undefined): Fault {
  return badOption(`there is no option ${show(typed)}`, near ? `Did you mean --${near}?` : "See --help for the options.");
}

export function flagNeedsValue(name: string): Fault {
  return badOption(`--${name} needs a value`);
}

export function wrongFlagValue(name: string, wanted: string, text: string): Fault {
  return badOption(`--${name} must be ${wanted}, not ${show(text)}`);
}

export function outputNeedsFile(text: string): Fault {
  return badOption(`--output ${text} needs a file after the equals sign`);
}

export function readingTerminal(): Fault {
  const advice = ["End it with Ctrl-D, or see --help."];
  return new Fault({ code: "detected", cause: "no file is named, so what you type is the input", advice });
}

export function limitWithoutRejects(): Fault {
  return badOption("--max-rejects needs --rejects FILE, so that no row is lost");
}

export function interrupted(signal: string): Fault {
  return new Fault({ code: "interrupted", cause: `the run was stopped by ${signal}, and no output file was changed` });
}

/** A dry run has no file to point to. */
export function someRejected({ rejected, read }: Summary, file: string | undefined): Fault {
  const advice = file === undefined ? undefined : `They are in ${file}.`;
  return new Fault({ code: "rejected", cause: `${rejected} of ${read} rows rejected`, advice: [advice] });
}

export function notInNode(): Fault {
  const cause = "this mapper was compiled for Node 20.19 or later, and is loaded somewhere else";
  return badOption(cause, "For a browser or an edge runtime, compile it with --target web.");
}
