// What can go wrong when a workbook is written.

import { show } from "../../base/show.js";
import { ANY_VALUE, Fault, type OptionAdvice } from "../fault.js";
import { badOption } from "./options.js";

const AS_CSV = "Write CSV, which has no such limit.";
const IN_SEVERAL: OptionAdvice = { set: { splitRows: ANY_VALUE }, purpose: "to write several files, with {} in the output's name" };

const outputCalled = (group: string | undefined): string => (group === undefined ? "the output" : `the output ${show(group)}`);

export function tooLongForCell(value: string): Fault {
  return new Fault({
    code: "unwritable-value",
    value,
    cause: `a workbook's cell holds 32,767 characters, and ${show(value)} has ${value.length.toLocaleString("en-US")}`,
    advice: ["Shorten it, or write CSV, which has no such limit."],
  });
}

export function tooManySheetRows(group: string | undefined, firstCell: string): Fault {
  return new Fault({
    code: "sheet-full",
    cause: `a workbook's sheet holds 1,048,576 rows, and ${outputCalled(group)} has more, from the one that begins with ${show(firstCell)}`,
    advice: [IN_SEVERAL, AS_CSV],
  });
}

export function tooManySheetColumns(group: string | undefined, count: number): Fault {
  return new Fault({
    code: "sheet-full",
    cause: `a workbook's sheet holds 16,384 columns, and ${outputCalled(group)} has ${count.toLocaleString("en-US")}`,
    advice: ["Leave some out, or write CSV, which has no such limit."],
  });
}

export function sheetTooLarge(group: string | undefined, row: number): Fault {
  return new Fault({
    code: "sheet-full",
    cause: `a workbook's sheet holds 4 GB before it is packed, and ${outputCalled(group)} passes that in row ${row.toLocaleString("en-US")}`,
    advice: [IN_SEVERAL, AS_CSV],
  });
}

export function workbookIsNoText(): Fault {
  return badOption("mapText returns text, and a workbook is none", "Use mapStream for its bytes.", {
    set: { "output.format": "csv" },
    purpose: "to get text",
  });
}

export function workbookWithLayout(): Fault {
  return badOption("this output has a layout, which is text and cannot be a workbook", "Give the file another ending.", {
    set: { "output.format": "xlsx" },
    purpose: "to write the columns without the layout",
  });
}

export function workbookInParts(): Fault {
  return badOption("parts cannot be joined as a workbook", "Map the file whole, or write CSV.");
}

export function workbookOnTerminal(): Fault {
  return badOption("a terminal cannot show a workbook", { set: { output: "out.xlsx" }, purpose: "to write it to a file" });
}
