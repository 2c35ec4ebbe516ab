// What only the command line can say. These alone may speak of flags.

import { show } from "../../base/show.js";
import type { Summary } from "../../public-types.js";
import { ANY_VALUE, Fault } from "../fault.js";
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

export function cannotCutMapping(): Fault {
  const reasons =
    "rowNumber, counter, index, random, fillDown, unique, distinct, print, randomDelay, function, or expand with groupColumn";
  const stages = "Nor can one that has sort, groupBy, a running value, a later stage or a layout.";
  return badOption(
    `this mapping cannot be run in parts, as a row depends on earlier ones by one of ${reasons}`,
    `${stages} Map the file whole.`,
  );
}

export function cannotCutInput(): Fault {
  return badOption("--cut and --part need one uncompressed file on disk, and do not go with --max-rows or --preview");
}

export function cannotSplitParts(): Fault {
  return badOption("--cut and --part do not go with --split-by or --split-rows", "Map the file whole.");
}

export function cannotJoinParts(): Fault {
  return badOption(
    "parts cannot be joined as JSON, or without a line end after the last row",
    "Write CSV or NDJSON, with --out-final-newline.",
  );
}

export function partOfAnotherFile(): Fault {
  return badOption("this is not the file that the part was cut from", "Run --cut again, with the same reading flags.");
}

export function largeLastPart(): Fault {
  const cause =
    "the last part is large, as a file is cut only while it is sound UTF-8 with LF or CRLF, between row groups, and without a footer to skip";
  return new Fault({ code: "detected", cause });
}

export function interrupted(signal: string): Fault {
  return new Fault({ code: "interrupted", cause: `the run was stopped by ${signal}, and no output file was changed` });
}

/** A dry run has no file to point to. */
export function someRejected({ rejected, read }: Summary, file: string | undefined): Fault {
  const advice = file === undefined ? undefined : `They are in ${file}.`;
  return new Fault({ code: "rejected", cause: `${rejected} of ${read} rows rejected`, advice: [advice] });
}

export function cannotReadWorkbooks(): Fault {
  return new Fault({
    code: "not-csv",
    cause: "this is a workbook or another zip archive, and this mapper reads only CSV",
    advice: ["To read .xlsx files, compile the mapper with --workbooks. Or save the sheet as CSV."],
  });
}

export function cannotWriteWorkbooks(): Fault {
  return badOption("this mapper was compiled without the code that writes workbooks", "Compile it with --workbooks, or write CSV.");
}

const WITHOUT_LEAN = "Compile the mapper without --lean.";

export function leanNeedsUtf8(byte: number): Fault {
  const cause = `the byte 0x${byte.toString(16)} is no part of a UTF-8 text, and this mapper reads nothing else`;
  return new Fault({ code: "bad-encoding", cause, advice: ["Save the file as CSV in UTF-8.", WITHOUT_LEAN] });
}

export function leanNeedsDelimiter(delimiter: string): Fault {
  const cause = `the delimiter seems to be ${show(delimiter)}, and this mapper does not guess`;
  return badOption(cause, { set: { "input.delimiter": delimiter }, purpose: "if that is right" }, WITHOUT_LEAN);
}

export function leanNeedsHeader(delimiter: string): Fault {
  const cause = `split at ${show(delimiter)}, this line has none of the mapping's columns, and this mapper does not search for them`;
  return badOption(cause, { set: { "input.delimiter": ANY_VALUE }, purpose: "if the file has another one" }, WITHOUT_LEAN);
}

export const LEAN_KNOWS_NO_MORE = "Compiled without --lean, the mapper may find another way to read the file.";

export function leanLacks(what: string): Fault {
  return badOption(`this mapper was compiled without the code for ${what}`, WITHOUT_LEAN);
}

export function notInNode(): Fault {
  const cause = "this mapper was compiled for Node 20.19 or later, and is loaded somewhere else";
  return badOption(cause, "For a browser or an edge runtime, compile it with --target web.");
}
