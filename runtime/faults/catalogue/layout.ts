// What shows that a file is laid out in another way than it was taken to be.

import { distinctNames } from "../../base/names.js";
import { counted, show } from "../../base/show.js";
import { type Advice, ANY_VALUE, Fault, type OptionAdvice } from "../fault.js";

/** More names than this would flood the message. */
const MOST_NAMES_ADVISED = 200;

export const READ_EXCEL_TEXT: OptionAdvice = {
  set: { "input.excelText": true },
  purpose: 'to read a cell such as ="007" as its text',
};
export const READ_BACKSLASHES: OptionAdvice = {
  set: { "input.backslashEscapes": true },
  purpose: "if this is a database's text dump",
};
export const QUOTES_ARE_TEXT: OptionAdvice = { set: { "input.quote": "none" }, purpose: "if the file's quotes are plain text" };

export const TRIM_BEFORE_QUOTES: OptionAdvice = {
  set: { "input.trim": true },
  purpose: "if spaces stand before the file's quotes",
};
export const QUOTE_DECIMALS = "If these are numbers with a decimal comma, export the file with semicolons or with quotes.";

export function readAsNull(words: readonly string[]): OptionAdvice {
  return { set: { "input.nullValues": words }, purpose: "if that word stands for no value" };
}

/** For a row error that is the fault of how the file was read. Cutting such a row short would hide that. */
export function withAdviceFirst(fault: Fault, advice: readonly Advice[]): Fault {
  const others = fault.advice.filter((some) => typeof some === "string" || !some.set["input.longRows"]);
  // It runs for rejected rows, where spreading an object would be slow.
  const { code, cause, option, value, wanted, place } = fault;
  return new Fault({ code, cause, option, value, wanted, place, advice: advice.concat(others) });
}

export function leaveOutFooter(rows: number, skipped = 0): OptionAdvice {
  const purpose = rows === 1 ? "if this row is a total below the table" : `if the last ${rows} rows are below the table`;
  return { set: { "input.skipFooter": skipped + rows }, purpose };
}

export function endTableAt(firstCell: string): OptionAdvice {
  const pattern = `^${firstCell.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")}$`;
  return { set: { "input.stopAt": pattern }, purpose: `if the table ends above ${show(firstCell)}` };
}

export function skipComments(mark: string): OptionAdvice {
  return { set: { "input.comment": mark }, purpose: `if the lines that start with ${mark} are comments` };
}

/** `start` is how the line begins that was taken for the header. */
export function withCommentAdvice(fault: Fault, start: string): Fault {
  return start.startsWith("#") ? withAdviceFirst(fault, [skipComments("#")]) : fault;
}

export function shortRowsAbove(): Fault {
  const advice: Advice = { set: { "input.columns": ANY_VALUE }, purpose: "if it is a short row, to give the table's width" };
  const cause = "the text above this line is left out as a title, as it has only one cell";
  return new Fault({
    code: "row-left-out",
    cause,
    advice: [advice, { set: { "input.skipLines": ANY_VALUE }, purpose: "if that is right" }],
  });
}

export function takeHeaderBelow(linesAbove: number): OptionAdvice {
  return { set: { "input.skipLines": linesAbove }, purpose: `if the header is on line ${linesAbove + 1}` };
}

/** Where a file's own names end, if it has any, and whether its cells are padded. */
interface NamesInFile {
  readonly lastLine?: number | undefined;
  readonly dialect?: { readonly padded?: boolean } | undefined;
}

/** Reads the same rows under other names. */
export function nameColumns({ lastLine, dialect }: NamesInFile, names: readonly string[], purpose: string): OptionAdvice {
  const inPlaceOfHeader = lastLine === undefined ? {} : { "input.header": false, "input.skipLines": lastLine };
  const columns = names.length > MOST_NAMES_ADVISED ? ANY_VALUE : distinctNames(names);
  return { set: { ...inPlaceOfHeader, "input.columns": columns, ...(dialect?.padded && { "input.trim": true }) }, purpose };
}

export function readWithoutHeader(linesAbove: number, columns?: typeof ANY_VALUE): OptionAdvice {
  const set = { "input.header": false, ...(linesAbove > 0 && { "input.skipLines": linesAbove }) };
  return { set: columns === undefined ? set : { ...set, "input.columns": columns }, purpose: "if the file has no header" };
}

export function headerLikeData(name: string, linesAbove: number): Fault {
  const cause = `this line is taken for the header, but ${show(name)} in it looks like data`;
  return new Fault({ code: "doubtful-header", cause, advice: [readWithoutHeader(linesAbove)] });
}

export function headerBelow(line: number, firstLine: number, isWider: boolean): Fault {
  const cause = "this line looks like the header of a wider table than the lines above it";
  const otherwise: Advice = { set: { "input.skipLines": firstLine - 1 }, purpose: `if it is on line ${firstLine}` };
  return new Fault({ code: isWider ? "long-row" : "doubtful-header", cause, advice: [takeHeaderBelow(line - 1), otherwise] });
}

export function repeatedHeader(): Fault {
  const advice: Advice = { set: { "input.repeatedHeaders": "keep" }, purpose: "if they are data" };
  return new Fault({
    code: "repeated-header",
    cause: "this row equals the header, so it is skipped, as are any more like it",
    advice: [advice],
  });
}

export function reorderedHeader(): Fault {
  const cause = "this row has the header's names in other places, so the rows below it may have their cells in the wrong columns";
  const advice: Advice[] = [
    "If files were joined here, give them as separate inputs.",
    { set: { "input.repeatedHeaders": "keep" }, purpose: "if it is data" },
  ];
  return new Fault({ code: "repeated-header", cause, advice });
}

export function namesBelow(line: number, firstLine: number): Fault {
  const cause = `this row has names over the cells below it, but line ${firstLine} is taken for the header`;
  const otherwise: Advice = { set: { "input.skipLines": firstLine - 1 }, purpose: "if that is right" };
  return new Fault({ code: "doubtful-header", cause, advice: [takeHeaderBelow(line - 1), otherwise] });
}

export function footerRows(rows: number, skipped: number | undefined): Fault {
  const cause =
    rows === 1
      ? "the last row is unlike those above it, as a total would be, and is read like any other"
      : `the last ${rows} rows, from here on, are unlike those above them, and are read like any others`;
  return new Fault({
    code: "total-row",
    cause,
    advice: [{ ...leaveOutFooter(rows, skipped), purpose: `to leave ${rows === 1 ? "it" : "them"} out` }],
  });
}

export function footerLikeData(): Fault {
  const advice: Advice[] = [
    { set: { "input.skipFooter": 0 }, purpose: "if this file has no footer" },
    { set: { "input.stopAt": ANY_VALUE, "input.skipFooter": 0 }, purpose: "to know a footer by its first cell" },
  ];
  return new Fault({ code: "row-left-out", cause: "this row is left out as a footer, but it is like the rows above it", advice });
}

export function swallowedRows(): Fault {
  const cause = "this quoted cell has several lines, and each would be a whole row without the quotes";
  return new Fault({ code: "swallowed-rows", cause, advice: [QUOTES_ARE_TEXT] });
}

export function excelTextCell(value: string): Fault {
  return new Fault({ code: "excel-text", value, cause: `${show(value)} is read as it stands`, advice: [READ_EXCEL_TEXT] });
}

export function cellsDropped(rows: number): Fault {
  const cause = `cells that are not blank were dropped from ${counted(rows, "long row")}${rows > 1 ? ", of which this is the first" : ""}`;
  const advice: Advice = { set: { "input.longRows": "error" }, purpose: "to refuse such rows" };
  return new Fault({ code: "cells-dropped", cause, advice: [advice] });
}
