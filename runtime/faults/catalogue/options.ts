// What can be wrong with the way a mapper is called.

import { show, showList } from "../../base/show.js";
import { type Advice, ANY_VALUE, Fault, type OptionName } from "../fault.js";
import { suggestion } from "./columns.js";

export function badOption(cause: string, ...advice: (Advice | undefined)[]): Fault {
  return new Fault({ code: "bad-option", cause, advice });
}

export function wrongOptionValue(option: OptionName, wanted: string, value: unknown): Fault {
  return new Fault({
    code: "bad-option",
    option,
    cause: `must be ${wanted}${typeof value === "object" && value ? "" : `, not ${show(String(value))}`}`,
  });
}

export function unknownOption(side: string, key: string, known: readonly string[]): Fault {
  const advice = suggestion(key, known) ?? `The ${side} options are ${known.join(", ")}.`;
  return badOption(`there is no ${side} option ${show(key)}`, advice);
}

export function unknownEncoding(label: string): Fault {
  return wrongOptionValue("input.encoding", "an encoding that is known here, such as windows-1252", label);
}

export function unwritableEncoding(label: string): Fault {
  return wrongOptionValue(
    "output.encoding",
    "utf-8, utf-16le, shift_jis, gbk, or a single-byte encoding such as windows-1252",
    label,
  );
}

export function unencodableMark(character: string, encoding: string): Fault {
  return badOption(`${encoding} has no ${show(character)}, which is in the output's delimiter, quote or escape`);
}

export function unknownOutputColumn(option: OptionName, name: string, names: readonly string[]): Fault {
  const advice = [suggestion(name, names), `The output has ${showList(names)}.`];
  return new Fault({ code: "bad-option", option, cause: `names ${show(name)}, which is no column of the output`, advice });
}

export function unknownGroup(name: string, groups: readonly string[]): Fault {
  return badOption(`the mapping has no group ${show(name)} to write`, {
    set: { group: ANY_VALUE },
    purpose: `to choose among ${showList(groups)}`,
  });
}

export function unknownLookup(name: string, lookups: readonly string[]): Fault {
  const advice = lookups.length > 0 ? `It has ${showList(lookups)}.` : "Give the lookup a name in the mapping.";
  return badOption(`the mapping has no lookup named ${show(name)}`, advice);
}

export function lookupNeedsCsv(name: string): Fault {
  return badOption(`the lookup ${show(name)} reads more columns than a key and a value, so its table must be CSV text`);
}

export function missingTable(name: string, columns: readonly (string | number)[]): Fault {
  return badOption(`the table ${show(name)} must be given`, {
    set: { lookups: { [name]: "FILE" } },
    purpose: `for CSV with the columns ${showList(columns.map(String))}`,
  });
}

export function badTablePattern(source: string, cause: string): Fault {
  return badOption(`a table's key, ${show(source)}, is not a valid regular expression: ${cause}`, "Mend that row of the table.");
}

export function unknownParam(name: string, known: readonly string[]): Fault {
  const advice = known.length > 0 ? `It has ${showList(known)}.` : "It has no parameters.";
  return badOption(`the mapping has no parameter ${show(name)}`, suggestion(name, known) ?? advice);
}

export function missingParam(name: string, wanted: string, description: string | undefined): Fault {
  return badOption(`the parameter ${show(name)}${description ? ` (${description})` : ""} must be given`, {
    set: { params: { [name]: "VALUE" } },
    purpose: `where VALUE is ${wanted}`,
  });
}

export function wrongParam(name: string, wanted: string, value: string | undefined): Fault {
  return badOption(`the parameter ${show(name)} must be ${wanted}${value === undefined ? "" : `, not ${show(value)}`}`);
}

export function notWholeText(): Fault {
  return badOption("the source must be text, bytes or records that are in memory", "For a stream or a cursor, use mapStream.");
}

export function notSource(): Fault {
  return badOption("the source must be text, bytes, a Blob, a stream or records");
}

export function mixedSource(): Fault {
  return badOption("the source cannot mix text and records");
}

export function badCorrection(position: string, cells: number): Fault {
  return badOption(
    `the correction for position ${show(position)} must be text, for one of the row's ${cells} cells, counted from 0`,
  );
}

export function unusedCorrection(): Fault {
  return badOption("there is a correction for this line, but no row begins on it", "Check that the corrections are for this file.");
}

export function notPaths(): Fault {
  return badOption("mapFile takes the input's path or records, and the output's path or a path for each group");
}

export function bothSplits(): Fault {
  return badOption("an output can be split by a column or by a number of rows, but not by both", "Leave one of them out.");
}

export function noPlaceholder(option: OptionName): Fault {
  return new Fault({ code: "bad-option", option, cause: "needs an output file with {} in its name, such as part-{}.csv" });
}

export function placeholderInFolder(path: string): Fault {
  return badOption(`${show(path)} has {} in a folder's name, and no folders are made`, "Put it in the file's own name.");
}

export function repeatedSplitColumn(name: string): Fault {
  const advice = ["Give one of them another name in the mapping."];
  return new Fault({
    code: "repeated-column",
    option: "splitBy",
    cause: `names ${show(name)}, which the output has twice`,
    advice,
  });
}

export function sameOutputTwice(path: string): Fault {
  return badOption(`two outputs have the same path, ${show(path)}`);
}

export function overwritesSource(path: string): Fault {
  return badOption(`the output ${show(path)} is the mapping, one of its files, or the mapper itself`, "Choose another file.");
}

export function overwritesInput(option: OptionName, path: string): Fault {
  return new Fault({
    code: "bad-option",
    option,
    cause: `would overwrite the input ${show(path)}`,
    advice: ["Choose another file."],
  });
}

export function notWorkbook(format: string): Fault {
  const cause = `despite its name, this output is ${format.toUpperCase()} text and no workbook`;
  return new Fault({ code: "not-a-workbook", cause, advice: [`Give it the ending .${format}.`] });
}
