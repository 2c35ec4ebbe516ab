// What can be wrong with a workbook that is read, and what is chosen in it.

import { counted, show, showList } from "../../base/show.js";
import { didYouMean } from "../../base/suggest.js";
import { type Advice, ANY_VALUE, Fault } from "../fault.js";

const SAVE_AS_XLSX = "Open it in a spreadsheet program, and save it as .xlsx or CSV.";
const CHOOSE_SHEET: Advice = { set: { "input.sheet": ANY_VALUE }, purpose: "to read another" };

/** `kind` is as in "this is an OpenDocument file (.ods)". */
export function otherWorkbook(kind: string): Fault {
  return new Fault({ code: "not-csv", cause: `this is ${kind}`, wanted: kind, advice: [SAVE_AS_XLSX] });
}

export function workbookWithPassword(): Fault {
  const kind = "a workbook with a password";
  const advice = ["Open it in a spreadsheet program, and save it without the password."];
  return new Fault({ code: "not-csv", cause: `this is ${kind}`, wanted: kind, advice });
}

export function otherArchive(
  kind = "a zip archive, and no workbook",
  advice = "Unpack it, and give the file that is in it.",
): Fault {
  return new Fault({ code: "not-csv", cause: `this is ${kind}`, wanted: kind, advice: [advice] });
}

export function damagedWorkbook(detail: string): Fault {
  return new Fault({
    code: "bad-workbook",
    cause: `the workbook is cut short or damaged: ${detail}`,
    advice: ["Get the file again, or have a spreadsheet program repair it."],
  });
}

export function workbookTooLarge(what: string, limit: number): Fault {
  return new Fault({
    code: "workbook-too-large",
    cause: `${what} is over ${limit >= 2 ** 30 ? `${limit / 2 ** 30} GiB` : `${limit / 2 ** 20} MiB`}`,
    advice: ["Save the sheet as CSV."],
  });
}

export function workbookNeedsWaiting(): Fault {
  return new Fault({
    code: "not-csv",
    cause: "this is a workbook, which a mapper for the web can read only as the source of a function that streams",
    advice: ["In place of mapText, use mapStream or mapRows. Give a lookup table as CSV."],
  });
}

export function unknownSheet(wanted: string | number, names: readonly string[]): Fault {
  const cause = `names ${show(String(wanted))}, but the workbook's ${names.length === 1 ? "only sheet is" : "sheets are"} ${showList(names)}`;
  const guess = didYouMean(String(wanted), names);
  return new Fault({ code: "unknown-sheet", option: "input.sheet", cause, advice: [guess && `D${guess.slice(1)}`] });
}

export function sheetWithoutCells(name: string): Fault {
  return new Fault({
    code: "unknown-sheet",
    cause: `the sheet ${show(name)} is a chart or a form, and has no cells`,
    advice: [CHOOSE_SHEET],
  });
}

export function emptySheets(names: readonly string[], hasOthers: boolean): Fault {
  const cause = names.length === 1 ? `the sheet ${show(names[0]!)} is empty` : "no visible sheet of the workbook has a cell";
  return new Fault({ code: "empty-input", cause, advice: [hasOthers ? CHOOSE_SHEET : undefined] });
}

export function chosenSheet(name: string, others: readonly string[]): Fault {
  const cause = `the sheet ${show(name)} is read, and ${counted(others.length, "other")} left out: ${showList(others)}`;
  return new Fault({ code: "detected", cause, advice: [CHOOSE_SHEET] });
}

export function hiddenSheet(name: string): Fault {
  return new Fault({
    code: "detected",
    cause: `the sheet of that number is ${show(name)}, which is hidden`,
    advice: [CHOOSE_SHEET],
  });
}

function badCell(value: string, cause: string, mending: string, nullValues: readonly string[] = []): Fault {
  const asNull: Advice = { set: { "input.nullValues": [...nullValues, value] }, purpose: "if such cells stand for no value" };
  return new Fault({ code: "error-cell", cause, value, advice: [mending, asNull] });
}

export function errorCell(value: string, nullValues: readonly string[] | undefined): Fault {
  return badCell(value, `the cell holds the error ${show(value)}`, "Mend it in the workbook.", nullValues);
}

export function formulaWithoutResult(value: string, nullValues: readonly string[] | undefined): Fault {
  const mending = "Open the workbook in a spreadsheet program and save it, which stores the results.";
  return badCell(value, "the cell holds a formula, but not its result", mending, nullValues);
}

export function impossibleDate(value: string): Fault {
  const cause = `the cell is formatted as a date, but ${value} is none`;
  return new Fault({ code: "error-cell", cause, value, advice: ["Give it another format in the workbook."] });
}

export function numbersAmongRejects(): Fault {
  return new Fault({
    code: "rejects-lose-numbers",
    cause:
      "the rejects file is text, so a workbook's number such as 1.659 would be read from it in the mapping's format, which has another decimal mark",
    advice: ["Mend the workbook and map it again, or write the numbers among the rejects as the mapping expects."],
  });
}

export function doubtfulResult(): Fault {
  return new Fault({
    code: "doubtful-formula",
    cause: "this formula's stored result is 0, but the workbook says that its formulas are yet to be worked out",
    advice: ["Open it in a spreadsheet program, have it calculate all formulas, and save it."],
  });
}
