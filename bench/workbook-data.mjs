import { existsSync, mkdirSync, renameSync } from "node:fs";
import { join } from "node:path";
import ExcelJS from "exceljs";
import { catalogueRows, SCRATCH, SEED } from "./data.mjs";
import { startFrom } from "./random.mjs";

const PRICE = 7;
const UPDATED = 10;

function typed(cells) {
  const [day, month, year] = cells[UPDATED].split(".").map(Number);
  return cells
    .with(PRICE, Number(cells[PRICE]))
    .with(UPDATED, new Date(Date.UTC(year, month - 1, day)))
    .map((cell) => (cell === "" ? null : cell));
}

/** The catalogue as another program writes it: with shared strings, numbers and dates, as Excel does. */
export async function workbookFile(rows) {
  const path = join(SCRATCH, `catalogue-${rows}.xlsx`);
  if (existsSync(path)) return path;
  mkdirSync(SCRATCH, { recursive: true });
  startFrom(SEED);
  const book = new ExcelJS.stream.xlsx.WorkbookWriter({ filename: `${path}.part`, useSharedStrings: true, useStyles: true });
  const sheet = book.addWorksheet("Catalogue");
  const catalogue = catalogueRows(rows);
  sheet.addRow(catalogue.next().value).commit();
  for (const cells of catalogue) sheet.addRow(typed(cells)).commit();
  await book.commit();
  renameSync(`${path}.part`, path);
  return path;
}
