import { foldCase, namesOf } from "../base/names.js";
import type { ReaderRequest } from "../contracts/formats.js";
import { chosenSheet, emptySheets, hiddenSheet, sheetWithoutCells, unknownSheet } from "../faults/catalogue/workbooks.js";
import { failure } from "../faults/error.js";
import { rowTexts } from "../memory/text.js";
import { searchTable } from "../read/table-search.js";
import { TOP_ROWS, TopCells, type TopRow } from "../read/top-cells.js";
import type { Readings } from "./reading.js";
import { SheetReader, type SheetSink } from "./sheet.js";
import type { Sheet, Workbook } from "./workbook.js";

export type Worksheet = Sheet & { readonly path: string };

const hasCells = (sheet: Sheet): sheet is Worksheet => sheet.path !== undefined;

export const visibleSheets = ({ sheets }: Workbook): Worksheet[] => sheets.filter(hasCells).filter(({ isVisible }) => isVisible);

/** A flag cannot tell a number from a name, so each stands in for the other. */
function namedSheet({ sheets }: Workbook, wanted: string | number, { input, warn }: ReaderRequest): Worksheet {
  const text = String(wanted);
  const byName = sheets.find(({ name }) => name === text) ?? sheets.find(({ name }) => foldCase(name) === foldCase(text));
  const byNumber = /^\d+$/.test(text) ? sheets[Number(text) - 1] : undefined;
  const sheet = typeof wanted === "number" ? (byNumber ?? byName) : (byName ?? byNumber);
  if (!sheet) throw failure(unknownSheet(wanted, namesOf(sheets)));
  if (!hasCells(sheet)) throw failure(sheetWithoutCells(sheet.name));
  if (sheet !== byName && !sheet.isVisible) warn(hiddenSheet(sheet.name).at({ input }));
  return sheet;
}

/** How many of the needed columns the sheet's header has. Nothing if the sheet is empty. */
function* countColumns(book: Workbook, { path }: Worksheet, request: ReaderRequest): Readings<number | undefined> {
  const { heap, settings } = request;
  const rows: TopRow[] = [];
  const sink: SheetSink = {
    get isDone() {
      return rows.length === TOP_ROWS;
    },
    take(row, count, line) {
      const lastLine = rows.at(-1)?.line ?? settings.skipLines ?? 0;
      if (line > lastLine) rows.push({ texts: rowTexts(heap, row, count), line, gap: line - lastLine - 1 });
    },
    flush: () => request.sink.flush(),
  };
  yield* new SheetReader({ book, path, heap, settings, sink }).read();
  const lines = new TopCells(rows, true);
  return lines.candidate(0) && searchTable([lines], request).namesFound;
}

/** The one that is asked for, or else the first visible one with the most of the needed columns. */
export function* chooseSheet(book: Workbook, request: ReaderRequest): Readings<Worksheet> {
  const { settings, expected, input, warn } = request;
  if (settings.sheet !== undefined) return namedSheet(book, settings.sheet, request);
  const visible = visibleSheets(book);
  if (visible.length === 1) return visible[0]!;
  const wanted = settings.header ? expected.needed.length : 0;
  let best: { readonly sheet: Worksheet; readonly count: number } | undefined;
  for (const sheet of visible) {
    const count = yield* countColumns(book, sheet, request);
    if (count !== undefined && count > (best?.count ?? -1)) best = { sheet, count };
    if (best?.count === wanted) break;
  }
  if (!best) throw failure(emptySheets(namesOf(visible), book.sheets.length > visible.length));
  const { sheet } = best;
  warn(chosenSheet(sheet.name, namesOf(visible.filter((other) => other !== sheet))).at({ input }));
  return sheet;
}
